// The lexer for Brainfuck.
#include "compiler/frontend/lexer.h"

#include "compiler/frontend/cursor.h"

namespace bfaot::frontend {

llvm::Error lexBrainfuck(std::string_view text, CommandSink sink) {
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd();) {
    const char byte = cursor.rest().front();
    if (!isCommand(byte) && byte != '#') {
      cursor.advance();
      continue;
    }
    const ir::Position first = cursor.position();
    const auto count = static_cast<std::uint32_t>(
        formsRuns(byte) ? std::min(cursor.rest().find_first_not_of(byte), cursor.rest().size())
                        : 1);
    cursor.skipColumns(count);
    if (!sink({byte, {first, {first.line, first.column + count - 1}}, count}))
      break;
  }
  return llvm::Error::success();
}

} // namespace bfaot::frontend
