// The IR verifier.
#include "ir/verifier.h"

#include "ir/limits.h"
#include "ir/walk.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>

namespace bfaot::ir {
namespace {

/// A count of 64 bits has no more.
constexpr unsigned maxHeat = 64;

bool hasRightShape(const Expr& expr) {
  const std::size_t operands = expr.operands().size();
  switch (expr.op()) {
  case Op::Constant:
  case Op::Cell:
  case Op::Inside:
  case Op::Local:
    return operands == 0;
  case Op::IsZero:
    return operands == 1;
  case Op::Lookup:
    return operands == 1 && !expr.numbers().empty();
  case Op::Less:
  case Op::Min:
  case Op::Divide:
  case Op::Remainder:
    return operands == 2;
  case Op::Select:
    return operands == 3;
  case Op::Product:
    return operands >= 2;
  case Op::Sum:
    return operands >= 1 && operands == expr.numbers().size();
  }
  return false;
}

/// Visits one statement and keeps the first problem that it meets.
class StatementChecker {
public:
  StatementChecker(const Program& program, const Surroundings& surroundings)
      : program(program), surroundings(surroundings), width(program.machine.width) {}

  const char* firstProblem() const { return problem; }

  void operator()(const Assign& assign) {
    for (const Store& store : assign.stores) {
      checkOffset(store.offset);
      checkExpr(store.value);
    }
    require(std::ranges::adjacent_find(assign.stores, std::greater_equal(), &Store::offset) ==
                assign.stores.end(),
            "the cells of an assignment must differ and ascend");
  }
  void operator()(const Move& move) { checkOffset(move.distance); }
  void operator()(const Read& read) { checkOffset(read.offset); }
  void operator()(const Write& write) { checkExpr(write.value); }
  void operator()(const Print& /*print*/) {}
  void operator()(const Loop& loop) {
    checkOffset(loop.offset);
    for (const Offset held : loop.held)
      checkOffset(held);
    require(std::ranges::adjacent_find(loop.held, std::greater_equal()) == loop.held.end(),
            "held cells must differ and ascend");
  }
  void operator()(const If& branch) { checkExpr(branch.condition); }
  void operator()(const Scan& scan) {
    checkOffset(scan.offset);
    checkOffset(scan.stride);
    checkValues({scan.target, scan.mark});
    require(scan.stride != 0, "a scan's stride must not be 0");
    require(scan.probes.value_or(0) <= maxProbes, "a scan has too many probes");
    if (scan.counted)
      checkProfiled(*scan.counted);
  }
  void operator()(const Repeat& repeat) { checkExpr(repeat.count); }
  void operator()(const Let& let) {
    for (const Binding& binding : let.bindings)
      checkExpr(binding.value);
    require(!let.bindings.empty(), "a let must name at least one value");
  }
  void operator()(const Survey& survey) {
    checkExpr(survey.limit);
    for (const Offset offset : {survey.stride, survey.onTape.low, survey.onTape.high})
      checkOffset(offset);
    for (const Offset offset : survey.cells)
      checkOffset(offset);
    require(survey.stride != 0, "a survey's stride must not be 0");
    require(std::ranges::adjacent_find(survey.cells, std::greater_equal()) == survey.cells.end(),
            "the cells of a survey must differ and ascend");
  }
  void operator()(const Expect& expect) { checkExpr(expect.condition); }
  void operator()(const Place& place) { checkOffset(place.offset); }
  void operator()(const Goto& go) {
    checkOffset(go.offset);
    checkPlace(go.place);
  }
  void operator()(const Dispatch& dispatch) {
    require(!dispatch.arms.empty(), "a dispatch must have an arm");
  }
  void operator()(const Jump& jump) {
    checkExpr(jump.arm);
    require(surroundings.mayJump,
            "a jump must stand in a dispatch, with only ifs and whiles between them");
  }
  void operator()(const Heat& heat) { require(heat.level <= maxHeat, "a heat is above 64"); }
  void operator()(const Data& data) {
    checkOffset(data.offset);
    checkValues(data.values);
    require(!data.values.empty(), "data must hold at least one value");
  }
  void operator()(const Check& check) { checkOffset(check.offset); }
  void operator()(const Overflow& overflow) {
    checkExpr(overflow.passed);
    require(program.machine.overflowIsError, "this needs a machine with 'overflow error'");
  }
  void operator()(const Turn& turn) {
    checkOffset(turn.cells.low);
    checkOffset(turn.cells.high);
    require(static_cast<Value>(turn.cells.high - turn.cells.low) <
                program.machine.ringSize.value_or(0),
            "a turn needs a ring that has room for its cells");
    require(surroundings.places.empty(), "a turn must not stand in a place");
  }
  void operator()(const Dump& dump) { checkOffset(dump.offset); }
  void operator()(const Tally& tally) {
    checkExpr(tally.amount);
    for (const Expr& factor : tally.times)
      checkExpr(factor);
    checkProfiled(tally.loop);
  }
  void operator()(const TallyScan& scan) {
    (*this)(scan.tally);
    checkPlace(scan.from);
    checkOffset(scan.offset);
    checkOffset(scan.stride);
    require(scan.stride != 0, "a scan's stride must not be 0");
  }
  void operator()(const Routines& routines) {
    require(!routines.bodies.empty(), "there must be at least one routine");
  }
  void operator()(const Call& /*call*/) {}

  void checkSpan(Span span) {
    require(span.known() ? span.first <= span.last : span == Span{},
            "a span must start at line 1 or later and must not run backwards");
  }

private:
  void require(bool holds, const char* otherwise) {
    if (!holds && problem == nullptr)
      problem = otherwise;
  }

  void checkPlace(Name name) {
    require(surroundings.places.find(name) != nullptr, "no place has this name here");
  }

  void checkProfiled(std::uint32_t loop) {
    require(program.profiledLoops && loop < program.profiledLoops->size(),
            "a tally names a loop that the profile does not list");
  }

  void checkOffset(Offset offset) {
    require(offset >= -maxOffset && offset <= maxOffset, "an offset is beyond 2^32 cells");
  }

  void checkValues(llvm::ArrayRef<Value> values) {
    for (const Value value : values)
      require(value <= width.max(), "a value does not fit in a cell");
  }

  void checkExpr(const Expr& expr) {
    require(expr.size() <= maxExprSize, "an expression is too large");
    require(expr.width() == width, "an expression's width is not the machine's");
    require(hasRightShape(expr), "an operator has the wrong number of operands");
    if (problem != nullptr)
      return;
    if (expr.op() == Op::Cell || expr.op() == Op::Inside)
      checkOffset(expr.offset());
    else if (expr.op() == Op::Local)
      require(surroundings.locals.find(expr.number()) != nullptr, "no value has this name here");
    else
      checkValues(expr.number());
    checkValues(expr.numbers());
    for (const Expr& operand : expr.operands())
      checkExpr(operand);
  }

  const Program& program;
  const Surroundings& surroundings;
  Width width;
  const char* problem = nullptr;
};

llvm::Error verifyBlock(const Block& block, const Program& program, Surroundings& surroundings,
                        std::size_t depth) {
  if (depth > maxBlockDepth)
    return llvm::createStringError(fmt::format("blocks nest more than {} deep", maxBlockDepth));
  for (const Stmt& stmt : block) {
    if (llvm::Error error = verifyStatement(stmt, program, surroundings))
      return llvm::createStringError(fmt::format("{} (in the statement from {}:{})",
                                                 llvm::toString(std::move(error)),
                                                 stmt.span.first.line, stmt.span.first.column));
    llvm::SmallVector<const Block*, 2> inner;
    forEachBlock(stmt, [&](const Block& body) { inner.push_back(&body); });
    const Within within(surroundings, stmt);
    for (const Block* body : inner)
      if (llvm::Error error = verifyBlock(*body, program, surroundings, depth + 1))
        return error;
  }
  return llvm::Error::success();
}

std::uint64_t loopsNeededBy(const Stmt& stmt) {
  std::optional<std::uint64_t> counted;
  if (const auto* tally = stmt.as<Tally>())
    counted = tally->loop;
  else if (const auto* unmade = stmt.as<TallyScan>())
    counted = unmade->tally.loop;
  else if (const auto* scan = stmt.as<Scan>())
    counted = scan->counted;
  return counted ? *counted + 1 : 0;
}

} // namespace

Within::Within(Surroundings& surroundings, const Stmt& stmt)
    : surroundings(surroundings), mayJumpOutside(surroundings.mayJump) {
  surroundings.mayJump =
      stmt.is<Dispatch>() || (mayJumpOutside && (stmt.is<If>() || stmt.is<Loop>()));
  forEachValueNamed(stmt, [&](Name name) {
    surroundings.locals.give(name, {});
    ++locals;
  });
  if (const auto* place = stmt.as<Place>()) {
    surroundings.places.give(place->name, {});
    ++places;
  }
}

Within::~Within() {
  surroundings.locals.takeBack(locals);
  surroundings.places.takeBack(places);
  surroundings.mayJump = mayJumpOutside;
}

llvm::Error verifyStatement(const Stmt& stmt, const Program& program,
                            const Surroundings& surroundings) {
  StatementChecker checker(program, surroundings);
  visitKind(checker, stmt.node);
  checker.checkSpan(stmt.span);
  if (const char* problem = checker.firstProblem())
    return llvm::createStringError(problem);
  return llvm::Error::success();
}

llvm::Error verifyCalls(const Program& program) {
  std::string problem;
  // For each routine so far, one more than the last loop that it counts, or 0.
  std::vector<std::uint64_t> loopsNeeded;
  const auto check = [&](llvm::ArrayRef<Stmt> code) {
    std::uint64_t needed = 0;
    forEachStmt(code, [&](const Stmt& stmt) {
      if (!problem.empty())
        return;
      const auto* call = stmt.as<Call>();
      if (stmt.is<Routines>())
        problem = "the routines must be the program's last statement";
      else if (call == nullptr)
        needed = std::max(needed, loopsNeededBy(stmt));
      else if (call->routine >= loopsNeeded.size())
        problem = fmt::format("'call {}' names no routine, or one that is not before its own",
                              call->routine);
      else if (call->siteShift > program.sites.size())
        problem = "a call shifts by more sites than are listed";
      else if (needed = std::max(needed, loopsNeeded[call->routine] + call->loopShift);
               needed > (program.profiledLoops ? program.profiledLoops->size() : 0))
        problem = "a call shifts to a loop that the profile does not list";
    });
    loopsNeeded.push_back(needed);
  };
  const llvm::ArrayRef<Block> routines = program.routines();
  llvm::for_each(routines, check);
  check(llvm::ArrayRef(program.body).drop_back(routines.empty() ? 0 : 1));
  return problem.empty() ? llvm::Error::success() : llvm::createStringError(problem);
}

llvm::Error verify(const Program& program) {
  const Machine& machine = program.machine;
  if (machine.width.bits < 1 || machine.width.bits > 64)
    return llvm::createStringError("cells must have from 1 to 64 bits");
  if (const auto cells = machine.cellCount(); cells && (*cells == 0 || *cells > maxTapeSize))
    return llvm::createStringError("the tape must have from 1 to 2^40 cells");
  if (machine.io == IoFormat::Utf8 && machine.width.bits < fewestUtf8Bits)
    return llvm::createStringError("UTF-8 needs cells of 16 bits or more");
  if (machine.ringSize && program.profiledLoops)
    return llvm::createStringError("a program on a ring cannot have a profile");
  Surroundings surroundings;
  if (llvm::Error error = verifyBlock(program.body, program, surroundings, 0))
    return error;
  return verifyCalls(program);
}

} // namespace bfaot::ir
