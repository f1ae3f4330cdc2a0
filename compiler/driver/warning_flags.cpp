#include "compiler/driver/warning_flags.h"

#include "compiler/frontend/warnings.h"

#include <fmt/format.h>

namespace bfaot::driver {

llvm::Error WarningFlags::add(llvm::StringRef word) {
  llvm::StringRef name = word;
  const bool isOn = !name.consume_front("no-");
  if (name == "all" || name == "error") {
    (name == "all" ? showsAll : allAreErrors) = isOn;
    return llvm::Error::success();
  }
  const bool isAboutError = name.consume_front("error=");
  if (!llvm::is_contained(frontend::warningNames, std::string_view(name)))
    return llvm::createStringError(
        fmt::format("unknown option '-W{}'; use -Wall or -Werror, or -WNAME, -Wno-NAME or "
                    "-Werror=NAME with one of {}",
                    word.str(), fmt::join(frontend::warningNames, ", ")));
  if (isAboutError)
    errors[name] = isOn;
  if (isOn || !isAboutError)
    shown[name] = isOn;
  return llvm::Error::success();
}

std::optional<frontend::Severity> WarningFlags::severityOf(std::string_view warning) const {
  if (showsNone ||
      !(shown.contains(warning) ? shown.at(warning) : showsAll || !frontend::isGuess(warning)))
    return std::nullopt;
  return (errors.contains(warning) ? errors.at(warning) : allAreErrors)
             ? frontend::Severity::Error
             : frontend::Severity::Warning;
}

bool WarningFlags::wantsGuesses() const {
  return llvm::any_of(frontend::warningNames, [&](std::string_view warning) {
    return frontend::isGuess(warning) && severityOf(warning);
  });
}

} // namespace bfaot::driver
