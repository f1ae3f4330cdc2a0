#include "compiler/frontend/dialects/counts.h"

#include "compiler/frontend/warnings.h"
#include "ir/located_error.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::frontend {
namespace {

/// A command and its count, as they are written.
struct Counted {
  /// 0 if there is no such command here.
  char symbol = 0;
  /// It stops growing past maxCount.
  std::uint64_t count = 0;
  std::uint32_t length = 0;
};

/// Takes the digits from `counted.length` on, and says whether there were any.
bool takeDigits(std::string_view text, unsigned base, Counted& counted) {
  const std::uint32_t start = counted.length;
  for (; counted.length < text.size(); ++counted.length) {
    const unsigned digit = llvm::hexDigitValue(text[counted.length]);
    if (digit >= base)
      break;
    counted.count = std::min((counted.count * base) + digit, maxCount + 1);
  }
  return counted.length > start;
}

bool takesCount(char byte) {
  return formsRuns(byte) || byte == '.' || byte == ',';
}

/// Without a symbol, `length` covers the digits that belong to no command.
Counted countedAt(std::string_view text, Counts counts) {
  Counted counted;
  if (counts == Counts::Before) {
    if (takeDigits(text, 10, counted) && counted.length < text.size() &&
        (takesCount(text[counted.length]) || text[counted.length] == '='))
      counted.symbol = text[counted.length++];
    return counted;
  }
  if (text.size() < 2 || !takesCount(text[0]))
    return {};
  if (counts == Counts::After) {
    counted = {text[0], 0, 1};
    return takeDigits(text, 10, counted) ? counted : Counted();
  }
  counted = {text[0], 0, 2};
  if (text[1] != '{' || !takeDigits(text, 16, counted) ||
      !text.substr(counted.length++).starts_with('}'))
    return {};
  return counted;
}

class Limits {
public:
  bool allow(char symbol, std::uint64_t count) {
    if (symbol == '>' || symbol == '<')
      distance += static_cast<std::int64_t>(symbol == '>' ? count : -count);
    else if (symbol == '.' || symbol == ',')
      transfers += count > 1 ? count : 0;
    else if (symbol == '[')
      atLoops.push_back(distance);
    else if (symbol == ']' && !atLoops.empty() && atLoops.pop_back_val() != distance)
      distance = 0;
    return count <= maxCount && std::abs(distance) <= maxCountedDistance &&
           transfers <= maxCountedTransfers;
  }

  std::string excess(std::uint64_t count) const {
    if (count > maxCount)
      return fmt::format("this count is over the limit of {}", maxCount);
    if (transfers > maxCountedTransfers)
      return fmt::format("the counts of '.' and ',' add up to more than the limit of {}",
                         maxCountedTransfers);
    return fmt::format("these moves add up to more than the limit of {} cells", maxCountedDistance);
  }

private:
  std::int64_t distance = 0;
  llvm::SmallVector<std::int64_t> atLoops;
  std::uint64_t transfers = 0;
};

/// `=` is `[-]`, and `5=` is `[-]5+`.
bool lexAssignment(const Command& command, CommandSink sink) {
  return sink({'[', command.span}) && sink({'-', command.span}) && sink({']', command.span}) &&
         (!command.isCounted || command.count == 0 ||
          sink({'+', command.span, command.count, true}));
}

/// What speaks for and against one way to write counts.
struct Evidence {
  std::size_t counts = 0;
  std::size_t doubts = 0;
  ir::Span first = {};
  std::string_view example = {};
  bool hasProse = false;

  /// A lone number beside a command may be a note, unless the file has no other comment.
  bool isPlain() const { return counts > doubts && (counts > 1 || !hasProse); }
};

Evidence gatherEvidence(std::string_view text, Counts counts,
                        llvm::ArrayRef<ir::Span> commentLoops) {
  Evidence evidence;
  bool inProse = false;
  char previous = 0;
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd();) {
    const std::string_view rest = cursor.rest();
    const ir::Position here = cursor.position();
    const Counted counted = countedAt(rest, counts);
    const bool isCode = (!inProse || counts == Counts::Hex) && !isInside(commentLoops, here);
    const char next = counted.length < rest.size() ? rest[counted.length] : ' ';
    if (isCode && formsRuns(counted.symbol)) {
      // In `>>>3` and `>1`, the number tells the reader where the pointer is.
      const bool isNote =
          counts != Counts::Hex && (counted.count < 2 || llvm::isAlpha(next) ||
                                    previous == counted.symbol || next == counted.symbol);
      if (++(isNote ? evidence.doubts : evidence.counts) == 1 && !isNote) {
        evidence.first = {here, {here.line, here.column + counted.length - 1}};
        evidence.example = rest.substr(0, counted.length);
      }
    } else if (isCode && counts != Counts::Hex && rest[0] != previous) {
      const bool isLongRun = formsRuns(rest[0]) && rest.starts_with(std::string(4, rest[0]));
      const bool isOtherNumber =
          llvm::isDigit(rest[0]) && !llvm::isDigit(previous) && counted.symbol == 0;
      evidence.doubts += isLongRun || isOtherNumber ? 1 : 0;
    }
    inProse = !cursor.atLineEnd() && (inProse || llvm::isAlpha(rest[0]));
    evidence.hasProse = evidence.hasProse || (inProse && counts != Counts::Hex);
    previous = rest[std::max(counted.length, 1U) - 1];
    if (counted.length > 0)
      cursor.skipColumns(counted.length);
    else
      cursor.advance();
  }
  return evidence;
}

} // namespace

llvm::Error lexCounted(std::string_view text, Counts counts, CommandSink sink) {
  Limits limits;
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd();) {
    const std::string_view rest = cursor.rest();
    const ir::Position first = cursor.position();
    Counted counted = countedAt(rest, counts);
    const bool isCounted = counted.symbol != 0;
    if (!isCounted) {
      if (!isCommand(rest[0]) && rest[0] != '#' && (rest[0] != '=' || counts != Counts::Before)) {
        if (counted.length > 0)
          cursor.skipColumns(counted.length);
        else
          cursor.advance();
        continue;
      }
      if (counts == Counts::Hex && takesCount(rest[0]) && rest.substr(1).starts_with('{'))
        return llvm::make_error<ir::LocatedError>(
            ir::Position{first.line, first.column + 1}, "expected hexadecimal digits and '}'",
            "a count stands on one line, with no blank, as in +{1f}");
      counted = {rest[0], 1, 1};
    }
    if (!limits.allow(counted.symbol, counted.count))
      return llvm::make_error<ir::LocatedError>(first, limits.excess(counted.count));
    cursor.skipColumns(counted.length);
    const Command command = {counted.symbol,
                             {first, {first.line, first.column + counted.length - 1}},
                             static_cast<std::uint32_t>(counted.count),
                             isCounted};
    if (command.symbol == '=' ? !lexAssignment(command, sink) : command.count > 0 && !sink(command))
      break;
  }
  return llvm::Error::success();
}

std::string withoutCounts(std::string_view text, Counts counts) {
  std::string result(text);
  for (std::size_t at = 0; at < text.size();) {
    const Counted counted = countedAt(text.substr(at), counts);
    if (counted.symbol != 0)
      result.replace(at, counted.length, counted.length, counted.symbol);
    at += std::max(counted.length, 1U);
  }
  return result;
}

std::optional<Diagnostic> findUnreadCounts(std::string_view text, Counts counts,
                                           llvm::ArrayRef<ir::Span> commentLoops) {
  // The start of a large file tells enough.
  text = text.substr(0, std::size_t{1} << 15);
  if (std::ranges::none_of(text, llvm::isDigit) && !text.contains('{'))
    return std::nullopt;
  if (counts != Counts::None && gatherEvidence(text, counts, commentLoops).counts > 0)
    return std::nullopt;

  std::optional<Diagnostic> found;
  std::size_t toBeat = 0;
  for (const auto& [kind, name] :
       {std::pair(Counts::Hex, "hex"), {Counts::Before, "before"}, {Counts::After, "after"}}) {
    Evidence evidence = gatherEvidence(text, kind, commentLoops);
    // Tritium starts such a file with long runs, in a loop that only `++2-` read as a count skips.
    if (kind == Counts::Before && text.contains("++2-[[-]"))
      evidence.doubts = 0;
    if (!evidence.isPlain() || evidence.counts - evidence.doubts <= toBeat)
      continue;
    toBeat = evidence.counts - evidence.doubts;
    found = {Severity::Warning,
             evidence.first.first,
             fmt::format("'{}' looks like a repeat count, but is read as one command without "
                         "--counts={}",
                         evidence.example, name),
             fmt::format("compile it with --counts={}", name),
             countsWarning,
             evidence.first.last};
  }
  return found;
}

} // namespace bfaot::frontend
