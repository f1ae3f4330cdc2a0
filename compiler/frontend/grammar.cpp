// Each block is cut into stretches, those into longer ones, and so on. Where to cut depends only on
// the two neighbours there, so an inserted command changes the stretches around it and no others.
#include "compiler/frontend/grammar.h"

#include <llvm/ADT/bit.h>

namespace bfaot::frontend {
namespace {

using Id = Grammar::Id;
using Node = Grammar::Node;

/// A block up to this long may be one idiom, such as a link of a dispatch, and is not cut.
constexpr std::size_t longestIdiom = 12;
/// A longer one is cut until it has so few parts.
constexpr std::size_t fewParts = 4;
/// One in so many places is cut.
constexpr std::uint64_t cutOdds = 3;
/// Code with a short period may have no such place.
constexpr std::size_t mostParts = 12;

/// It must give the same in every process, which LLVM's hash_combine does not promise.
std::uint64_t mix(std::uint64_t hash, std::uint64_t more) {
  const std::uint64_t product = (llvm::rotl(hash, 23) ^ more) * 0x9E3779B97F4A7C15;
  return product ^ (product >> 32);
}

class GrammarBuilder {
public:
  GrammarBuilder(Cuts cuts, std::uint64_t mostStatements)
      : cuts(cuts), mostStatements(mostStatements) {}

  void add(const Command& command) {
    const bool sharesPosition = std::exchange(position, command.span.first) == command.span.first;
    if (!runFinder.startsRun(command)) {
      count += command.count;
      return;
    }
    endRun();
    symbol = command.symbol;
    count = command.count;
    spelling = (isCountedAddition(command) ? 1 : 0) + (sharesPosition ? 2 : 0);
    if (symbol == '[')
      loopStarts.push_back(open.size());
    else if (symbol == ']')
      closeBlock(Node::Kind::Loop, loopStarts.pop_back_val());
  }

  /// Every part of a node becomes a statement somewhere, or is a stretch of two parts or more.
  bool isOverLimit() const { return grammar.parts.size() > 2 * mostStatements; }

  Grammar finish() {
    endRun();
    closeBlock(Node::Kind::Stretch, 0);
    return std::move(grammar);
  }

private:
  void endRun() {
    if (symbol == 0 || symbol == '[' || symbol == ']')
      return;
    const std::uint64_t key = (count << 10) | (spelling << 8) | static_cast<unsigned char>(symbol);
    const auto [entry, isNew] = runs.try_emplace(key, grammar.nodes.size());
    if (isNew) {
      const auto statements = static_cast<std::uint32_t>(formsRuns(symbol) ? 1 : count);
      grammar.nodes.push_back({.hash = mix(0, (count << 8) | static_cast<unsigned char>(symbol)),
                               .kind = Node::Kind::Run,
                               .mayFollowCut = cuts == Cuts::BetweenStretches
                                                   ? !formsRuns(symbol) && symbol != '#'
                                                   : symbol != '<' && symbol != '>',
                               .holdsDump = symbol == '#',
                               .statements = statements,
                               .width = statements});
    }
    open.push_back(entry->second);
  }

  void closeBlock(Node::Kind kind, std::size_t start) {
    for (std::size_t most = longestIdiom; open.size() - start > most && cutIntoStretches(start);)
      most = fewParts;
    const Id block = intern(kind, llvm::ArrayRef(open).drop_front(start));
    open.resize(start);
    open.push_back(block);
  }

  /// Returns whether that made the block shorter, without making it one stretch.
  bool cutIntoStretches(std::size_t start) {
    std::size_t kept = start;
    for (std::size_t from = start, to = start; from < open.size(); from = to) {
      to = std::min(from + 2, open.size());
      while (to < open.size() && !isCutBefore(to, to - from))
        ++to;
      if (to - from == open.size() - start || isOverLimit())
        return false;
      open[kept++] = to - from == 1
                         ? open[from]
                         : intern(Node::Kind::Stretch, llvm::ArrayRef(open).slice(from, to - from));
    }
    open.resize(kept);
    return true;
  }

  bool isCutBefore(std::size_t index, std::size_t partsSoFar) const {
    const Node& next = grammar.nodes[open[index]];
    return next.mayFollowCut &&
           (partsSoFar >= mostParts ||
            mix(grammar.nodes[open[index - 1]].hash, next.hash) % cutOdds == 0);
  }

  Id intern(Node::Kind kind, llvm::ArrayRef<Id> parts) {
    auto key = static_cast<std::uint64_t>(kind);
    for (const Id part : parts)
      key = mix(key, part);
    // The map keeps the largest keys for itself.
    for (key >>= 1;; ++key) {
      const auto [entry, isNew] = groups.try_emplace(key, grammar.nodes.size());
      if (isNew)
        addGroup(kind, parts);
      const Node& node = grammar.nodes[entry->second];
      if (node.kind == kind && grammar.partsOf(node) == parts)
        return entry->second;
    }
  }

  void addGroup(Node::Kind kind, llvm::ArrayRef<Id> parts) {
    const bool isLoop = kind == Node::Kind::Loop;
    Node node = {.hash = static_cast<std::uint64_t>(kind),
                 .kind = kind,
                 .mayFollowCut = isLoop || parts.empty() || grammar.nodes[parts[0]].mayFollowCut,
                 .length = isLoop ? 2U : 0U,
                 .statements = isLoop ? 1U : 0U,
                 .width = isLoop ? 1U : 0U,
                 .firstPart = static_cast<std::uint32_t>(grammar.parts.size()),
                 .partCount = static_cast<std::uint32_t>(parts.size())};
    for (const Id id : parts) {
      const Node& part = grammar.nodes[id];
      node.hash = mix(node.hash, part.hash);
      node.holdsLoop = node.holdsLoop || part.holdsLoop || part.kind == Node::Kind::Loop;
      node.holdsDump = node.holdsDump || part.holdsDump;
      node.length += part.length;
      node.statements += part.statements;
      node.width += isLoop ? 0 : part.width;
    }
    llvm::append_range(grammar.parts, parts);
    grammar.nodes.push_back(node);
  }

  Cuts cuts;
  std::uint64_t mostStatements;
  Grammar grammar;
  llvm::DenseMap<std::uint64_t, Id> runs;
  llvm::DenseMap<std::uint64_t, Id> groups;
  /// The parts of the program's block, and of each loop that is open.
  std::vector<Id> open;
  llvm::SmallVector<std::size_t> loopStarts;
  RunFinder runFinder;
  /// Of the last command.
  ir::Position position;
  /// The run under way.
  char symbol = 0;
  std::uint64_t count = 0;
  /// Tells apart runs whose commands could not be paired by their positions.
  std::uint64_t spelling = 0;
};

} // namespace

std::optional<Grammar> findGrammar(Lexer lexer, Cuts cuts, std::uint64_t mostStatements) {
  GrammarBuilder builder(cuts, mostStatements);
  llvm::cantFail(lexer([&](const Command& command) {
    builder.add(command);
    return !builder.isOverLimit();
  }));
  if (builder.isOverLimit())
    return std::nullopt;
  Grammar grammar = builder.finish();
  return grammar.parts.size() > 2 * mostStatements ? std::nullopt
                                                   : std::optional(std::move(grammar));
}

} // namespace bfaot::frontend
