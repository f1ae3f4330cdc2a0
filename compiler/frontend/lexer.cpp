// The lexer for Brainfuck.
#include "compiler/frontend/lexer.h"

#include "compiler/frontend/cursor.h"

namespace bfaot::frontend {

llvm::Error lexBrainfuck(std::string_view text, CommandSink sink) {
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd(); cursor.advance()) {
    const char byte = cursor.rest().front();
    if ((isCommand(byte) || byte == '#') && !sink({byte, {cursor.position(), cursor.position()}}))
      break;
  }
  return llvm::Error::success();
}

} // namespace bfaot::frontend
