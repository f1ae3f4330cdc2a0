// Files as people save them give the same program, with the same positions.
#include "tests/frontend/parse_helper.h"
#include "tests/support/process.h"

#include <gtest/gtest.h>

#include <filesystem>

namespace bfaot::frontend {
namespace {

using namespace std::string_literals;

constexpr std::string_view expected = "[0] += 1  @1:4\nwrite [0]  @3:2\n";

template <class Unit> std::string encode(std::basic_string_view<Unit> text, bool bigEndian) {
  std::string bytes;
  for (const Unit unit : text)
    for (std::size_t index = 0; index < sizeof unit; ++index)
      bytes += static_cast<char>(unit >> 8 * (bigEndian ? sizeof unit - 1 - index : index));
  return bytes;
}

TEST(Source, AnyLineEnd) {
  for (const char* text : {"abc+\n\nd.", "abc+\r\n\r\nd.\r\n", "abc+\r\rd.", "abc+\n\rd."})
    EXPECT_EQ(lowerWithSpans(text), expected);
}

TEST(Source, ColumnsCountCharacters) {
  EXPECT_EQ(lowerWithSpans("\uFEFF\u00e9\u4e16\U0001F600+\n\n\t."), expected);
  EXPECT_EQ(lowerWithSpans("\xE9\xE8\xF0+\n\n\0.\xE2"s), expected);
}

TEST(Source, WideEncodingsAreDecodedFirst) {
  // These Cyrillic letters hold the bytes of '+', '<' and '>'.
  for (const bool bigEndian : {false, true}) {
    EXPECT_EQ(lowerWithSpans(
                  encode<char16_t>(u"\uFEFF\u042B\u043C\U0001F62B+\r\n\r\n\u043E.", bigEndian)),
              expected);
    EXPECT_EQ(
        lowerWithSpans(encode<char32_t>(U"\uFEFF\u042B\u043C\U0001F62B+\n\n\u043E.", bigEndian)),
        expected);
  }
}

void expectDecodedWithoutAMark(const std::string& text, std::u16string_view utf16,
                               std::u32string_view utf32) {
  for (const bool bigEndian : {false, true}) {
    EXPECT_EQ(decode(encode(utf16, bigEndian)), text);
    EXPECT_EQ(decode(encode(utf16, bigEndian) + "\n"), text);
    EXPECT_EQ(decode(encode(utf32, bigEndian)), text);
  }
}

TEST(Source, WideEncodingsNeedNoMark) {
#define EXPECT_DECODED(text) expectDecodedWithoutAMark(text, u"" text, U"" text)
  EXPECT_DECODED(".");
  EXPECT_DECODED("Ook. Ook.\r\nOok! Ook.");
  EXPECT_DECODED("Ымо+Ы.");
  EXPECT_DECODED("\U0001F62B\n+++.");
  EXPECT_DECODED("一个很长的注释写在程序的最前面孝一共有二十多个汉字++.");
#undef EXPECT_DECODED
}

TEST(Source, StrayNulsMakeNoTextWide) {
  for (const std::string& text : {"+++\0+++."s, "++.\0"s, "+.\n\0\0\0\0\0"s, "++a\0b\0++[>+<-]."s,
                                  "Ook.Ook.Ook!Ook.\0\0\0"s, "\0\0\0\0+."s})
    EXPECT_EQ(decode(text), text);
}

TEST(Source, BinaryDataIsNotWideText) {
  const std::string table = "\177ELF\2\1\1\0\0\0\0\0@\0008\0\1\0@\0\0\0\3\0>\0"s;
  EXPECT_EQ(decode(table), table);
}

TEST(Source, BlanksInWordsMatchAnyWhiteSpace) {
  const auto respelled = [](const char* list, const std::string& text) {
    return lower(text, {.words = llvm::cantFail(Words::parse(list))});
  };
  const char* phrases = "go right,go left,add one,add,say it now,ask,do ,done";
  EXPECT_EQ(respelled(phrases, "add\none go \t right say\r\n  it\u00a0now addone do\ndone"),
            lower("+>.-[]"));
  // Words that differ only in their white space stay apart.
  EXPECT_EQ(respelled("a b,a\tb,a  b, ,\t,f,g,h", "a\tb;a b;a  b; ;\t;\n"), lower("<>+-."));
}

TEST(Source, DamagedWideCharactersAreComments) {
  EXPECT_EQ(lowerWithSpans(encode<char16_t>(u"\uFEFF\xDC2B z\xD82B\n\n", false) + "+"), "");
  EXPECT_EQ(lowerWithSpans(encode<char16_t>(u"\uFEFFxy\xD82B+\n\nz.", false)), expected);
  EXPECT_EQ(lowerWithSpans(encode<char32_t>(U"\uFEFFxy\x2B2B2B2B+\n\nz.", true)), expected);
}

TEST(Source, InterpreterLineIsSkipped) {
  for (const std::string start : {"#!/usr/bin/env -S bfaot --run\n", "\uFEFF#!/a-b.c\r",
                                  "#! /a-b\n", "#!\t ./a-b\r\n", "#!../a-b\n"})
    EXPECT_EQ(lowerWithSpans(start + "+", {.debugHash = true}), "[0] += 1  @2:1\n");
  EXPECT_EQ(lower("#!-"), "[0] -= 1\n");
  EXPECT_EQ(lower("#! \n/-"), "[0] -= 1\n");
  EXPECT_EQ(lower("\n#!/-"), "[0] -= 1\n");
}

TEST(Source, LoadingNamesTheFileAndTheCause) {
  const test::TempFolder folder;
  EXPECT_EQ(llvm::cantFail(loadSource(folder.write("a b\u00e9.bf", "\uFEFF+"))).text, "+");
  EXPECT_EQ(llvm::toString(loadSource(folder.path("none")).takeError()),
            "cannot read '" + folder.path("none") + "': No such file or directory");
  EXPECT_EQ(llvm::toString(loadSource(folder.path()).takeError()),
            "cannot read '" + folder.path() + "': Is a directory");
}

TEST(Source, SizeIsLimited) {
  const test::TempFolder folder;
  const std::string sparse = folder.write("large.bf", "");
  std::filesystem::resize_file(sparse, maxSourceBytes + 1);
  for (const std::string& path : {sparse, "/dev/zero"s})
    EXPECT_EQ(llvm::toString(loadSource(path).takeError()),
              "cannot read '" + path + "': it is larger than the limit of 512 MiB");
}

} // namespace
} // namespace bfaot::frontend
