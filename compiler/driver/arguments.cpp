#include "compiler/driver/arguments.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::driver {
namespace {

/// As `-emit-obj` does, where `-e` with code attached was hardly meant.
bool looksLikeName(llvm::StringRef name) {
  return name.size() > 2 && llvm::isAlpha(name[1]) && llvm::isAlpha(name.back()) &&
         llvm::all_of(name, [](char each) { return llvm::isLower(each) || each == '-'; });
}

} // namespace

llvm::Expected<std::vector<std::string>>
respell(llvm::ArrayRef<std::string> arguments,
        llvm::function_ref<OptionKind(const std::string&)> kindOf) {
  std::vector<std::string> result;
  for (; !arguments.empty() && arguments.front() != "--"; arguments = arguments.drop_front()) {
    const std::string& argument = arguments.front();
    const std::string name = argument.substr(0, argument.find('='));
    if (argument == "-fsyntax-only") {
      result.emplace_back("--check");
    } else if (argument == "-emit-llvm") {
      result.emplace_back("--emit-llvm");
    } else if (name.starts_with("--") && name.size() + 1 == argument.size()) {
      // CLI11 would take the next argument as the value of `--flag=`.
      result.insert(result.end(), {name, ""});
    } else if (name.size() > 2 && name[0] == '-' && kindOf("-" + name) != OptionKind::Unknown) {
      return llvm::createStringError(fmt::format("'{0}' needs two dashes: write '-{0}'", argument));
    } else if (name.starts_with("-e") && looksLikeName(name.substr(1))) {
      return llvm::createStringError(
          fmt::format("unknown option '{}'; see 'bfaot --help'", argument));
    } else {
      result.push_back(argument);
      if (argument.starts_with('-') && kindOf(argument) == OptionKind::WithValue &&
          arguments.size() > 1) {
        arguments = arguments.drop_front();
        result.push_back(arguments.front());
      }
    }
  }
  llvm::append_range(result, arguments);
  return result;
}

bool asksForSarif(llvm::ArrayRef<std::string> arguments) {
  llvm::StringRef format;
  for (std::size_t index = 0; index < arguments.size() && arguments[index] != "--"; ++index) {
    llvm::StringRef argument = arguments[index];
    if (argument.consume_front("--diagnostics-format="))
      format = argument;
    else if (argument == "--diagnostics-format" && index + 1 < arguments.size())
      format = arguments[index + 1];
  }
  return format == "sarif";
}

} // namespace bfaot::driver
