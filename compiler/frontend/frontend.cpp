// Joins the lexer, the bracket check and the IR builder.
#include "compiler/frontend/frontend.h"

#include "compiler/frontend/brackets.h"
#include "compiler/frontend/ir_builder.h"
#include "ir/text/parser.h"

namespace bfaot::frontend {
namespace {

llvm::Expected<ir::Program> parseCommands(std::string_view text, const Options& options) {
  const Lexer lexer = options.language == Language::Ook ? lexOok : lexBrainfuck;
  if (llvm::Error error = checkBrackets(text, lexer))
    return error;
  IrBuilder builder(options);
  llvm::cantFail(lexer(text, [&](const Command& command) {
    builder.add(command);
    return true;
  }));
  return builder.finish();
}

} // namespace

llvm::Expected<ir::Program> parse(const Source& source, const Options& options) {
  llvm::Expected<ir::Program> program = options.language == Language::Ir
                                            ? ir::parseProgram(source.text)
                                            : parseCommands(source.text, options);
  if (program && program->sourceName.empty())
    program->sourceName = source.name;
  return program;
}

llvm::Expected<ir::Program> parseBrainfuck(std::string_view text, const ir::Machine& machine) {
  return parse({"<text>", std::string(text)}, {.machine = machine});
}

} // namespace bfaot::frontend
