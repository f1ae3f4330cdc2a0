// lld reads and writes only paths. This gives paths to bytes in memory, so that a link leaves
// nothing on disk however it ends.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/Error.h>

#include <string>
#include <string_view>

namespace bfaot::backend {

using PathUser =
    llvm::function_ref<llvm::Error(llvm::ArrayRef<std::string> inputs, const std::string& output)>;

/// Calls `use` with a path for each input and one for its output, and returns what it wrote there.
/// Each input can be read once. Without /proc or a thread to spare, it takes temporary files.
llvm::Expected<std::string> withMemoryFiles(llvm::ArrayRef<std::string_view> inputs, PathUser use);

/// The same through temporary files. They are removed on return and on any signal that can be
/// caught.
llvm::Expected<std::string> withTemporaryFiles(llvm::ArrayRef<std::string_view> inputs,
                                               PathUser use);

} // namespace bfaot::backend
