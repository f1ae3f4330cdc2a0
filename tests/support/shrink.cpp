// Shrinks a failing case by deleting ever smaller parts for as long as it still fails.
#include "tests/support/differential.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

namespace bfaot::test {
namespace {

class Shrinker {
public:
  Shrinker(Case test, Check check) : best(std::move(test)), check(check) {}

  Case run() {
    for (std::size_t before = SIZE_MAX; size() < before;) {
      before = size();
      attempt({best.source, best.input, {best.dialect.bits, best.dialect.eof}});
      for (std::size_t length = best.source.size() / 2; length > 0;
           length = length > 8 ? length / 2 : length - 1)
        deleteParts(length);
      deleteMovePairs();
    }
    return best;
  }

private:
  std::size_t size() const { return best.source.size() + best.input.size(); }

  bool attempt(Case draft) {
    if (std::chrono::steady_clock::now() > deadline || check(draft).empty())
      return false;
    best = std::move(draft);
    return true;
  }

  /// Deletes source, with or without the input that its reads would take if none were in a loop.
  bool attemptWithout(std::size_t start, std::size_t length) {
    const std::string_view source = best.source;
    const std::size_t readsBefore = std::ranges::count(source.substr(0, start), ',');
    const std::size_t reads = std::ranges::count(source.substr(start, length), ',');
    Case draft = best;
    draft.source = withoutLoneBrackets(draft.source.erase(start, length));
    if (attempt(draft))
      return true;
    if (reads == 0 || readsBefore >= draft.input.size())
      return false;
    draft.input.erase(readsBefore, reads);
    return attempt(draft);
  }

  void deleteParts(std::size_t length) {
    for (std::size_t start = 0; start < best.source.size();)
      if (!attemptWithout(start, length))
        start += length > 8 ? length : 1;
    for (std::size_t start = 0; start < best.input.size();)
      if (!attempt({best.source, std::string(best.input).erase(start, length), best.dialect}))
        start += length;
  }

  /// A move can seldom go without the one that undoes it.
  void deleteMovePairs() {
    for (std::size_t first = 0; first < best.source.size(); ++first) {
      const char move = best.source[first];
      if (move != '<' && move != '>')
        continue;
      const std::size_t second = best.source.find(move == '<' ? '>' : '<', first);
      if (second != std::string::npos)
        attempt(
            {std::string(best.source).erase(second, 1).erase(first, 1), best.input, best.dialect});
    }
  }

  Case best;
  Check check;
  /// A report that comes late is worth less than a longer one.
  std::chrono::steady_clock::time_point deadline =
      std::chrono::steady_clock::now() + std::chrono::seconds(20);
};

} // namespace

std::string withoutLoneBrackets(const std::string& source) {
  std::string result;
  std::vector<std::size_t> open;
  for (const char command : source) {
    if (command == ']' && open.empty())
      continue;
    if (command == ']')
      open.pop_back();
    if (command == '[')
      open.push_back(result.size());
    result += command;
  }
  for (; !open.empty(); open.pop_back())
    result.erase(open.back(), 1);
  return result;
}

Case shrink(Case test, Check check) {
  return Shrinker(std::move(test), check).run();
}

std::string describe(const Case& test, const std::vector<std::string>& flags) {
  std::string input;
  for (const char byte : test.input)
    input += fmt::format("\\{:03o}", static_cast<std::uint8_t>(byte));
  return fmt::format("  program: {}\n  input:   printf '{}'\n  flags:   {} {}", test.source, input,
                     fmt::join(test.dialect.flags(), " "), fmt::join(flags, " "));
}

std::string describeFailure(const Case& test, const std::vector<std::string>& flags, Check check) {
  const Case small = shrink(test, check);
  return check(small) + "\n" + describe(small, flags);
}

} // namespace bfaot::test
