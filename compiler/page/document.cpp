#include "compiler/page/document.h"

#include <llvm/ADT/StringExtras.h>

#define INCLUDE(file) ".incbin \"" BFAOT_WEB_DIR "/" file "\"\n"
#define EMBED(symbol, files)                                                                       \
  asm(".pushsection .rodata\n" #symbol "Text:\n" files ".byte 0\n.popsection");                    \
  extern "C" [[gnu::visibility("hidden")]] const char symbol##Text[]

EMBED(pageTemplate, INCLUDE("page.html"));
EMBED(pageStyle, INCLUDE("page.css"));
EMBED(pageScript, INCLUDE("dom.js") INCLUDE("loops.js") INCLUDE("source_text.js")
                      INCLUDE("listing.js") INCLUDE("rows.js") INCLUDE("pane.js")
                          INCLUDE("dividers.js") INCLUDE("pass_list.js") INCLUDE("main.js"));

namespace bfaot::page {
namespace {

/// Escapes each `<` that could start a tag or a comment, so no text can end the script element.
/// Escaping them all would triple the size of some sources.
std::string asScriptText(const llvm::json::Value& data) {
  std::string json;
  llvm::raw_string_ostream(json) << data;
  std::string text;
  for (std::size_t index = 0; index < json.size(); ++index) {
    const char next = json[index + 1];
    if (json[index] == '<' && (llvm::isAlpha(next) || next == '/' || next == '!'))
      text += "\\u003c";
    else
      text += json[index];
  }
  return text;
}

} // namespace

std::string documentWith(const llvm::json::Value& data) {
  std::string document;
  llvm::StringRef rest = pageTemplateText;
  const auto fillNext = [&](llvm::StringRef placeholder, llvm::StringRef content) {
    const auto [before, after] = rest.split(placeholder);
    document += before;
    document += content;
    rest = after;
  };
  fillNext("{{style}}", pageStyleText);
  fillNext("{{data}}", asScriptText(data));
  fillNext("{{script}}", pageScriptText);
  return document += rest;
}

} // namespace bfaot::page
