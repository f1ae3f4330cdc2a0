// Cuts each line at its blanks into chunks, and each chunk into words and clusters of commands. A
// cluster is punctuation if prose would spell it so, between such neighbours. Code may touch its
// comment, as in `x[temp+x-]`, so a chunk that has any other cluster is taken for code.
#include "compiler/frontend/punctuation.h"

#include "compiler/frontend/lexer.h"
#include "compiler/frontend/warnings.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::frontend {
namespace {

using llvm::StringRef;

bool isOneOf(StringRef text, std::initializer_list<StringRef> choices) {
  return llvm::is_contained(choices, text);
}

bool isStop(StringRef cluster) {
  return isOneOf(cluster, {".", ",", ".,", "..", "..."});
}

bool isDash(StringRef cluster) {
  return isOneOf(cluster, {"-", "--", "---", "->", "-->", "<-", "<->", "..."});
}

bool isOperator(StringRef cluster) {
  return isOneOf(cluster, {"+", "-", "<", ">", "<>", "<<", ">>"});
}

/// Text between blanks.
struct Chunk {
  StringRef text;
  /// The blanks before it.
  std::size_t gap;

  bool hasLetter() const { return llvm::any_of(text, llvm::isAlpha); }
  bool hasCommand() const { return llvm::any_of(text, isCommand); }
  bool isOnlyCommands() const { return llvm::all_of(text, isCommand); }
  /// As `x` and `cell2` are in a formula.
  bool isOperand() const {
    return llvm::any_of(text, llvm::isDigit) || llvm::count_if(text, llvm::isAlpha) == 1;
  }
};

/// Calls `visit` with what stands before each cluster, the cluster, and what stands after it, each
/// up to the next cluster.
void forEachCluster(StringRef chunk,
                    llvm::function_ref<void(StringRef, StringRef, StringRef)> visit) {
  for (StringRef left = chunk.take_until(isCommand); left.end() != chunk.end();) {
    const StringRef rest = chunk.substr(left.end() - chunk.begin());
    const StringRef cluster = rest.take_while(isCommand);
    const StringRef right = rest.substr(cluster.size()).take_until(isCommand);
    visit(left, cluster, right);
    left = right;
  }
}

class Line {
public:
  /// `text` has one byte for each column.
  explicit Line(StringRef text) : text(text) {
    for (StringRef rest = text; !rest.ltrim(' ').empty();) {
      const StringRef start = rest.ltrim(' ');
      chunks.push_back({start.substr(0, start.find(' ')), rest.size() - start.size()});
      rest = start.substr(chunks.back().text.size());
    }
    firstWord = llvm::find_if(chunks, std::mem_fn(&Chunk::hasLetter)) - chunks.begin();
    for (std::size_t index = firstWord + 1; index < chunks.size(); ++index)
      if (const StringRef code = chunks[index].text; chunks[index].isOnlyCommands())
        alternates =
            alternates || !(isDash(code) || isOperator(code)) || index + 1 == chunks.size();
  }

  void forEachPunctuation(llvm::function_ref<void(StringRef)> found) const {
    const StringRef marked = markedComment();
    for (std::size_t index = 0; index < chunks.size(); ++index) {
      bool isCode = false;
      forEachCluster(chunks[index].text, [&](StringRef left, StringRef cluster, StringRef right) {
        isCode = isCode || !readsAsProse(index, left, cluster, right);
      });
      forEachCluster(chunks[index].text, [&](StringRef left, StringRef cluster, StringRef right) {
        if (!isCode || (cluster.begin() >= marked.begin() && cluster.begin() < marked.end()) ||
            (cluster == "," && left.size() > 1 && right.empty() && hasWordAfter(index)))
          found(cluster);
      });
    }
  }

private:
  /// What other languages would skip.
  StringRef markedComment() const {
    const std::size_t opener = text.find("/*");
    if (const std::size_t slashes = text.find("//"); slashes < opener)
      return text.substr(slashes);
    return text.slice(opener, text.find("*/", opener));
  }

  bool isWord(std::size_t index) const {
    return index < chunks.size() && llvm::any_of(chunks[index].text, llvm::isAlnum) &&
           !isCommand(chunks[index].text.front());
  }
  bool hasWordAfter(std::size_t index) const {
    return index + 1 < chunks.size() && chunks[index + 1].gap <= 2 &&
           (isWord(index + 1) || isSigned(chunks[index + 1].text));
  }
  /// A sign such as `=` or `#` also does.
  bool hasWordBefore(std::size_t index) const {
    return index > 0 && chunks[index].gap == 1 &&
           (isWord(index - 1) || !chunks[index - 1].hasCommand());
  }
  static bool isSigned(StringRef chunk) {
    return chunk.size() > 1 && isOneOf(chunk.take_front(), {"+", "-"}) && llvm::isDigit(chunk[1]);
  }
  /// Whether the line is code, a wide gap, and a comment that has begun by this chunk.
  bool isInCommentColumn(std::size_t index) const {
    const auto* text = llvm::find_if_not(chunks, std::mem_fn(&Chunk::isOnlyCommands));
    return text != chunks.begin() && text <= &chunks[index] && !alternates &&
           (text->gap > 1 || !isWord(text - chunks.begin()));
  }

  bool readsAsProse(std::size_t index, StringRef left, StringRef cluster, StringRef right) const {
    const bool isInSentence = hasWordBefore(index) || isInCommentColumn(index);
    if (left.empty() && right.empty())
      return standsAsProse(index);
    if ((left.ends_with("=") || right.starts_with("=")) && isOperator(cluster))
      return isInSentence || (!left.empty() && !right.empty());
    if (left.empty())
      return isInSentence && (isOneOf(cluster, {"-", "--", ".", "..."}) ||
                              (cluster == "+" && llvm::isDigit(right.front())) ||
                              (cluster == "<" && chunks[index].text.rtrim(".,").ends_with(">")) ||
                              (cluster == "[" && chunks[index].text.rtrim(".,").ends_with("]")));
    if (isStop(cluster))
      return left.size() > 1 || isInSentence || hasWordAfter(index) ||
             chunks[index].text.count(cluster.front()) > 1;
    // An index, or what brackets set off.
    if (cluster == "[")
      return !right.empty() && text.substr(right.end() - text.begin()).starts_with("]");
    if (cluster.starts_with("]"))
      return left.begin() != chunks[index].text.begin() && *(left.begin() - 1) == '[' &&
             (cluster.size() == 1 || isStop(cluster.substr(1)) || isOperator(cluster.substr(1)));
    if (right.empty())
      return isInSentence &&
             (cluster.rtrim(".,") == ">" ? chunks[index].text.starts_with("<")
                                         : isOneOf(cluster.rtrim(".,"), {"++", "--", "-"}) &&
                                               (hasWordAfter(index) || isInCommentColumn(index) ||
                                                isStop(cluster.take_back())));
    if (cluster == "-" && left.size() > 1 && right.size() > 1)
      return true;
    return (isDash(cluster) || isOperator(cluster)) && (isInSentence || hasWordAfter(index));
  }

  /// Of a chunk that is one cluster.
  bool standsAsProse(std::size_t index) const {
    const StringRef cluster = chunks[index].text;
    if (alternates || !hasWordAfter(index) || chunks[index + 1].gap > 1)
      return false;
    // A dash that leads from the code to its comment.
    if (index > 0 && index + 1 == firstWord && chunks[index].gap > 1)
      return isOneOf(cluster, {"-", "--", "<-", "<--"});
    return hasWordBefore(index) &&
           (isDash(cluster) ||
            (isOperator(cluster) && (chunks[index - 1].isOperand() ||
                                     chunks[index + 1].isOperand() || isInCommentColumn(index))));
  }

  StringRef text;
  llvm::SmallVector<Chunk> chunks;
  std::size_t firstWord;
  /// Whether code follows words, as in `read , next >>`.
  bool alternates = false;
};

/// One byte for each column: a blank, a letter for what is not ASCII, or the byte itself.
std::string takeLine(Cursor& cursor) {
  std::string line;
  for (; !cursor.atLineEnd(); cursor.advance()) {
    const char byte = cursor.rest().front();
    if (cursor.atBlank())
      line += ' ';
    else
      line += llvm::isASCII(byte) ? byte : 'x';
  }
  cursor.skipLine();
  return line;
}

std::string_view effectOf(char command) {
  switch (command) {
  case ',':
    return "reads input";
  case '.':
    return "writes the cell";
  case '+':
  case '-':
    return "changes the cell";
  case '[':
  case ']':
    return "makes a loop";
  default:
    return "moves the pointer";
  }
}

} // namespace

std::vector<Diagnostic> findPunctuation(std::string_view text,
                                        llvm::ArrayRef<ir::Span> commentLoops) {
  std::vector<Diagnostic> warnings;
  for (Cursor cursor = Cursor::atProgramStart(text);
       !cursor.atEnd() && warnings.size() < mostGuesses;) {
    const std::uint32_t number = cursor.position().line;
    const std::string line = takeLine(cursor);
    if (llvm::none_of(line, llvm::isAlpha))
      continue;
    Line(line).forEachPunctuation([&](StringRef cluster) {
      for (const char& command : cluster) {
        const ir::Position here = {number, static_cast<std::uint32_t>(&command - line.data() + 1)};
        if (!isInside(commentLoops, here) && warnings.size() < mostGuesses)
          warnings.push_back(
              {Severity::Warning, here,
               fmt::format("this '{}' seems to belong to a comment, but is a command "
                           "that {}",
                           command, effectOf(command)),
               "reword the comment, or put it in a loop that is never entered",
               punctuationWarning});
      }
    });
  }
  return warnings;
}

} // namespace bfaot::frontend
