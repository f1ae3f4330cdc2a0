// What -w and the -W flags say.
#pragma once

#include "compiler/frontend/diagnostics.h"

#include <llvm/ADT/StringMap.h>
#include <llvm/Support/Error.h>

#include <optional>

namespace bfaot::driver {

/// A flag for one warning wins over one for all, wherever it stands.
class WarningFlags {
public:
  /// Takes what follows `-W`.
  llvm::Error add(llvm::StringRef word);
  /// Unless a flag names it.
  void silenceByDefault(std::string_view warning) { shown.try_emplace(warning, false); }

  /// None for a warning that is not shown.
  std::optional<frontend::Severity> severityOf(std::string_view warning) const;
  bool wantsGuesses() const;

  bool showsNone = false;
  bool showsAll = false;

private:
  bool allAreErrors = false;
  llvm::StringMap<bool> shown;
  llvm::StringMap<bool> errors;
};

} // namespace bfaot::driver
