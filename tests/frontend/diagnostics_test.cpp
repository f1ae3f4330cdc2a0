// How messages look.
#include "compiler/frontend/diagnostics.h"

#include <gtest/gtest.h>

namespace bfaot::frontend {
namespace {

using namespace std::string_literals;

/// The source line and the caret.
std::string excerpt(const std::string& text, ir::Position position) {
  const Source source = {"t.bf", text};
  const std::string message =
      DiagnosticFormatter(source, false).withExcerpt({.position = position, .text = "x"});
  return message.substr(message.find('\n') + 1);
}

TEST(Diagnostics, HavePlaceNameLineCaretAndHint) {
  const Source source = {"t.bf", "first\r\n\t+[]\r\nlast"};
  DiagnosticFormatter formatter(source, false);
  EXPECT_EQ(formatter.withExcerpt({Severity::Warning, {2, 3}, "what", "how", "name"}),
            "t.bf:2:3: warning: what [name]\n   +[]\n    ^\n  hint: how\n");
  EXPECT_EQ(formatter.withExcerpt({Severity::Error, {1, 6}, "earlier"}),
            "t.bf:1:6: error: earlier\n  first\n       ^\n");
}

TEST(Diagnostics, ShowAWindowOfALongLine) {
  const std::string filler(1000, '+');
  EXPECT_EQ(excerpt(filler + "]" + filler, {1, 1001}), "  \u2026" + filler.substr(0, 36) + "]" +
                                                           filler.substr(0, 35) + "\u2026\n" +
                                                           std::string(39, ' ') + "^\n");
  EXPECT_EQ(excerpt("]" + filler, {1, 1}), "  ]" + filler.substr(0, 71) + "\u2026\n  ^\n");
  EXPECT_EQ(excerpt(filler + "]", {1, 1001}),
            "  \u2026" + filler.substr(0, 71) + "]\n" + std::string(74, ' ') + "^\n");
}

TEST(Diagnostics, PutTheCaretUnderWideCharacters) {
  EXPECT_EQ(excerpt("\u4e16\u00e9]", {1, 3}), "  \u4e16\u00e9]\n     ^\n");
}

TEST(Diagnostics, SpellOutWhatCouldUpsetATerminal) {
  EXPECT_EQ(excerpt("\x1b\0\x7f\x9b\u009b\u202e]"s, {1, 7}),
            R"(  \x1b\x00\x7f\x9b<U+009B><U+202E>])"
            "\n" +
                std::string(34, ' ') + "^\n");
  const Source source;
  EXPECT_EQ(DiagnosticFormatter(source, false).headline("a\x1b", {.text = "b\a\n"}),
            "a\\x1b: error: b\\x07\\x0a\n");
}

} // namespace
} // namespace bfaot::frontend
