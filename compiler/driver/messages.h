// Where diagnostics go: to the console at once, or into a log that is written at the end.
#pragma once

#include "compiler/driver/console.h"
#include "compiler/frontend/sarif.h"

#include <llvm/Support/Error.h>

namespace bfaot::driver {

class Messages {
public:
  /// The source may be loaded later.
  Messages(const frontend::Source& source, Console& console) : source(source), console(console) {}

  void setColor(Color choice) { color = usesColor(choice); }
  /// From here on, all that the console would show is part of the log.
  void startLog();
  void endLog(int exitStatus);

  /// With the line of the source.
  void show(const frontend::Diagnostic& diagnostic);
  /// On one line. Without a file, it is about the compile as a whole.
  void showBriefly(std::string_view file, const frontend::Diagnostic& diagnostic);
  void show(llvm::Error error);
  /// Fails if any of them counts as an error.
  llvm::Error showWarnings(std::vector<frontend::Diagnostic> warnings, const WarningFlags& flags);

private:
  frontend::DiagnosticFormatter& formatter();

  const frontend::Source& source;
  Console& console;
  bool color = usesColor(Color::Auto);
  std::optional<frontend::DiagnosticFormatter> madeFormatter;
  std::optional<std::vector<frontend::LoggedDiagnostic>> log;
};

} // namespace bfaot::driver
