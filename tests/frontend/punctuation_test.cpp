// The guess at punctuation that is meant as a comment.
#include "tests/frontend/parse_helper.h"

#include <gtest/gtest.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::frontend {
namespace {

/// The characters that are warned about. The text must be ASCII on the lines that have some.
std::string punctuationOf(const std::string& text, const Options& options = {}) {
  const Source source = {"t.bf", text};
  const llvm::SmallVector<llvm::StringRef> lines(llvm::split(text, '\n'));
  std::string found;
  for (const Diagnostic& warning :
       findWarnings(source, options, llvm::cantFail(parse(source, options)), true))
    if (warning.name == punctuationWarning)
      found += lines[warning.position.line - 1][warning.position.column - 1];
  return found;
}

TEST(Punctuation, IsFoundInProse) {
  for (const auto& [text, expected] : {
           std::pair{"add the digit, then go on.", ",."},
           {"[>++<-]   times two (a well-known trick)", "-"},
           {">+.  Done.", "."},
           {"+ wait... what?", "..."},
           {"+ cells 1, 2 and 3.", ",."},
           {"+ about 3.14, e.g. pi (or \"tau\").", ".,..."},
           {"1. Read it", "."},
           {"see hello.bf", "."},
           {"Hello World - by nobody", "-"},
           {">+.   - print it", "-"},
           {"+++  move it -> next cell -- twice", "->--"},
           {">>  sum = a + b", "+"},
           {">>  while x > 0 and y <= 9", "><"},
           {">>  x += 1", "+"},
           {">>  stop at -1", "-"},
           {">>  i++", "++"},
           {">>  total is a+b", "+"},
           {">>  like C++ does", "++"},
           {",  now cell[0] is set", "[]"},
           {"by me <me@example.org>", "<.>"},
           {"+++add, then print", ","},
           {"+ // ---- setup ----", "--------"},
           {"+ /* go > */ >", ">"},
       })
    EXPECT_EQ(punctuationOf(",\n" + std::string(text)), expected) << text;
}

TEST(Punctuation, IsNotSeenInCodeBesideItsComment) {
  for (const char* text : {"+++ three",
                           "+++three",
                           "three +++",
                           "three+++",
                           "print: .",
                           "print .",
                           ". print",
                           ".print",
                           ",read",
                           "- decrement",
                           ">> - decrement",
                           "> + one more",
                           "loop[ - ]end",
                           "x[temp+x-]",
                           "temp0[-]",
                           "a[b+c+a-]",
                           "read , next > add + print .",
                           "+++++.H>++.e",
                           "<<-     dec ten",
                           "++ two > next +++ three",
                           "next> add+",
                           "[ while set\n-]",
                           "cell 0: + cell 1: >+"})
    EXPECT_EQ(punctuationOf(",\n" + std::string(text)), "") << text;
}

TEST(Punctuation, IsLeftAloneInLoopsThatAreNeverEntered) {
  for (const char* text : {"[ Hello, world. ]+", ",[-][ well-known, too. ]", "+>[\nOne, two.\n]",
                           ",[>]<[ a remark, on a cell that is known to the author. ]",
                           "#!/usr/bin/env -S bfaot --run\n+"})
    EXPECT_EQ(punctuationOf(text), "") << text;
  EXPECT_EQ(punctuationOf("+[ entered, alas. ]"), ",.");
}

TEST(Punctuation, IsLookedForOnlyOnRequest) {
  EXPECT_EQ(messages("Prints nothing, really."), "");
}

TEST(Punctuation, IsNotSeenInCounts) {
  EXPECT_EQ(punctuationOf("+{ab}.+{cd}-{ef}. print it, twice", {.counts = Counts::Hex}), ",");
}

} // namespace
} // namespace bfaot::frontend
