#include "compiler/frontend/sharing.h"

#include <array>

namespace bfaot::frontend {
namespace {

using Id = Grammar::Id;
using Node = Grammar::Node;

/// A call hides its code from the passes, so sharing must pay. All are in statements.
struct Policy {
  std::uint32_t leastWidthOfStretch;
  /// A smaller loop may be a walk out or back, or half of an if/else, and is solved with the other.
  std::uint32_t smallestLoop;
  std::uint64_t leastSaving;
  /// A routine up to this size calls no other, so that the passes see all of it.
  std::uint32_t largestWhole;
};

/// The first is for a program that then has at most `mostUnshared` statements.
/// Each later one is tried only while it has more than get every pass.
constexpr std::array<Policy, 4> policies = {
    {{1024, 32, 1000, 2000}, {1024, 0, 1000, 2000}, {16, 0, 200, 200}, {4, 0, 30, 30}}};
constexpr std::uint64_t smallEnough = 3'000'000;
/// The passes work on several routines at once, so in a program of more statements than this, a
/// loop of the second size becomes one even if it has no copy.
constexpr std::uint64_t largestUndivided = 100'000;
constexpr std::uint64_t smallestDivision = 4000;

class Sharing {
public:
  explicit Sharing(const Grammar& grammar) : grammar(grammar) {}

  /// Returns how many statements the program will have.
  std::uint64_t choose(const Policy& given) {
    policy = given;
    uses.assign(grammar.nodes.size(), 0);
    isRoutine.assign(grammar.nodes.size(), false);
    uses.back() = 1;
    std::uint64_t statements = 0;
    for (Id id = grammar.nodes.size(); id-- > 0;) {
      const Node& node = grammar.nodes[id];
      std::uint64_t copies = uses[id];
      if (isWorthSharing(node, copies)) {
        isRoutine[id] = true;
        statements += (node.kind == Node::Kind::Loop ? 2 * copies : copies) +
                      (isWhole(id) ? node.statements : 0);
        copies = isWhole(id) ? 0 : 1;
      }
      statements += node.kind == Node::Kind::Stretch ? 0 : copies * node.width;
      for (const Id part : grammar.partsOf(node))
        uses[part] += copies;
    }
    return statements;
  }

  void divide() {
    std::vector<std::uint64_t> inPlace;
    for (const auto& [id, node] : llvm::enumerate(grammar.nodes)) {
      std::uint64_t size = node.kind == Node::Kind::Stretch ? 0 : node.width;
      for (const Id part : grammar.partsOf(node))
        size += inPlace[part];
      if (size >= smallestDivision && node.kind == Node::Kind::Loop && !node.holdsDump)
        isRoutine[id] = true;
      inPlace.push_back(isRoutine[id] ? 1 : size);
    }
  }

  std::vector<Copy> listCopies() {
    visit(grammar.nodes.size() - 1, 0);
    return std::move(copies);
  }

private:
  bool isWorthSharing(const Node& node, std::uint64_t copies) const {
    if (node.holdsDump || copies < 2 || (copies - 1) * node.statements < policy.leastSaving)
      return false;
    // A loop with none inside is mostly arithmetic, which takes less code than a call.
    return node.kind == Node::Kind::Stretch
               ? node.width >= policy.leastWidthOfStretch
               : node.holdsLoop && node.statements >= policy.smallestLoop;
  }

  bool isWhole(Id id) const { return grammar.nodes[id].statements <= policy.largestWhole; }

  void visit(Id id, std::uint32_t start) {
    const Node& node = grammar.nodes[id];
    // A call counts as a use of its cell, which the program's first stretch may never make.
    if (!isRoutine[id] || (start == 0 && node.kind == Node::Kind::Stretch)) {
      visitParts(node, start);
      return;
    }
    const auto known = routines.find(id);
    const bool isFirst = known == routines.end();
    const std::size_t index = copies.size();
    copies.push_back({start, start + node.length, isFirst ? 0 : known->second,
                      node.kind == Node::Kind::Loop, isFirst, uses[id] == 1});
    if (!isFirst)
      return;
    if (!isWhole(id))
      visitParts(node, start);
    copies[index].routine = routines.size();
    routines[id] = copies[index].routine;
  }

  void visitParts(const Node& node, std::uint32_t start) {
    start += node.kind == Node::Kind::Loop ? 1 : 0;
    for (const Id part : grammar.partsOf(node)) {
      visit(part, start);
      start += grammar.nodes[part].length;
    }
  }

  const Grammar& grammar;
  Policy policy = {};
  /// For each node, how often the finished program would have it or a call of it.
  std::vector<std::uint32_t> uses;
  std::vector<bool> isRoutine;
  llvm::DenseMap<Id, std::uint32_t> routines;
  std::vector<Copy> copies;
};

} // namespace

std::optional<std::vector<Copy>> findCopies(Lexer lexer, Cuts cuts, std::uint64_t mostUnshared,
                                            std::uint64_t mostStatements) {
  const std::optional<Grammar> grammar = findGrammar(lexer, cuts, mostStatements);
  if (!grammar)
    return std::nullopt;
  Sharing sharing(*grammar);
  std::uint64_t statements = 0;
  for (const Policy& policy : policies) {
    statements = sharing.choose(policy);
    if (statements <=
        std::min(policy.smallestLoop > 0 ? mostUnshared : smallEnough, mostStatements))
      break;
  }
  if (statements > mostStatements)
    return std::nullopt;
  if (statements > largestUndivided)
    sharing.divide();
  return sharing.listCopies();
}

} // namespace bfaot::frontend
