// The comment that goes with each loop. In generated code, it often names the instruction.
#pragma once

#include "compiler/frontend/cursor.h"
#include "compiler/frontend/lexer.h"

#include <string>
#include <vector>

namespace bfaot::profile {

class Comments {
public:
  explicit Comments(std::string_view source) : cursor(frontend::Cursor::atProgramStart(source)) {}

  /// Takes every command in turn.
  void see(const frontend::Command& command);
  /// Then gives one for each loop, in source order, short and safe for a terminal. It is the
  /// nearest before the `[`, unless comments stand to the right of their code and this line has
  /// one.
  std::vector<std::string> finish();

private:
  struct Comment {
    std::string_view text;
    /// The line of the code that it follows; 0 if it starts its line.
    std::uint32_t besideLine = 0;
  };

  /// Nothing before the position is a command.
  void readUpTo(ir::Position end);

  frontend::Cursor cursor;
  std::uint32_t lineOfCode = 0;
  Comment latest;
  std::vector<std::string_view> ofLoops;
  /// The last so many loops, all on `lineOfCode`, would rather have a comment to their right.
  std::size_t waiting = 0;
};

} // namespace bfaot::profile
