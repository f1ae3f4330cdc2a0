// What has to be seen in the arguments before CLI11 parses them.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/Error.h>

#include <string>
#include <vector>

namespace bfaot::driver {

enum class OptionKind : std::uint8_t { Unknown, Flag, WithValue };

/// Respells them for CLI11, which knows no long option with one dash: it would read `-eof=zero` as
/// `-e`. Those of clang get a second dash, and any other is refused.
llvm::Expected<std::vector<std::string>>
respell(llvm::ArrayRef<std::string> arguments,
        llvm::function_ref<OptionKind(const std::string&)> kindOf);

/// It must be known even if the rest of the command line is wrong.
bool asksForSarif(llvm::ArrayRef<std::string> arguments);

} // namespace bfaot::driver
