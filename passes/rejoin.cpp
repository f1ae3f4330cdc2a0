// rejoin: where the pointer splits up and meets again, as in `+<[>-]>[->+>]`, the code becomes an
// `if`/`else` on fixed cells, and the loops around it become balanced.
//
// analysis/straighten.h settles each test that it removes from values known modulo 2^bits, given
// that some scratch cells start as it assumes. A guard tests those at run time and keeps the plain
// code as its other arm; known-values removes the guards that it can prove.
#include "passes/analysis/straighten.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

/// Heavier loops are not copied whole; their parts get guards of their own.
constexpr std::size_t heaviestStatement = 1000;
constexpr std::size_t mostStatements = 200;

/// As `[>-]`: a short loop, or what is left of one, that changes a cell and moves.
bool mayStepOntoFlag(const Stmt& stmt) {
  const Block* body = nullptr;
  if (const auto* loop = stmt.as<Loop>())
    body = &loop->body;
  else if (const auto* branch = stmt.as<If>())
    body = &branch->then;
  return body != nullptr && body->size() > 1 && body->back().is<Move>();
}

bool isLight(const Stmt& stmt) {
  return weight(stmt, heaviestStatement) <= heaviestStatement;
}

/// The flag is usually raised, and the pointer moved, just before the loop.
bool worthTrying(llvm::ArrayRef<Stmt> code) {
  const auto lead = code.take_front(4).drop_while(
      [](const Stmt& stmt) { return stmt.is<Assign>() || stmt.is<Move>(); });
  bool found = false;
  if (!lead.empty() && isLight(lead.front()))
    forEachStmt(lead.front(), [&](const Stmt& stmt) { found = found || mayStepOntoFlag(stmt); });
  return found;
}

class Rejoiner {
public:
  Rejoiner(Width width, Context& context) : width(width), context(context) {}

  void run(Block& block) {
    Block result;
    result.reserve(block.size());
    for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
      std::optional<Straightened> found =
          worthTrying(rest) ? straighten(rest.take_front(mostStatements).take_while(isLight), width)
                            : std::nullopt;
      const std::size_t length = found ? found->length : 1;
      if (found) {
        replace(rest.take_front(length), std::move(*found), result);
      } else {
        forEachBlock(rest.front(), [&](Block& inner) { run(inner); });
        result.push_back(std::move(rest.front()));
      }
      rest = rest.drop_front(length);
    }
    block = std::move(result);
  }

private:
  void replace(llvm::ArrayRef<Stmt> plain, Straightened fast, Block& result) {
    context.countRewrite();
    forEachStmt(plain, [&](const Stmt& stmt) {
      if (stmt.is<Scan>() || mayStepOntoFlag(stmt))
        context.loopBecame(stmt.span, "its pointer paths rejoin, so it works on fixed cells");
    });
    if (fast.assumed.empty()) {
      append(result, std::move(fast.code));
      return;
    }
    Expr guard = constant(width, 1);
    for (const auto& [offset, value] : fast.assumed)
      guard = guard * isZero(cell(width, offset) - value);
    result.push_back(guardedStmt(guard, std::move(fast.code), plain.vec(),
                                 join(plain.front().span, plain.back().span)));
  }

  Width width;
  Context& context;
};

} // namespace

void rejoinPointerPaths(Program& program, Context& context) {
  Rejoiner(program.machine.width, context).run(program.body);
}

} // namespace bfaot::passes
