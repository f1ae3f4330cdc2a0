// The normal form, the evaluator and the text for Z3 must agree on what an expression means.
#include "ir/stepper.h"
#include "tests/prove/proving.h"
#include "tests/support/generator/random.h"
#include "tests/support/seeds.h"

namespace bfaot::prove {
namespace {

constexpr int cellCount = 3;

Value randomValue(test::Random& random, ir::Width width) {
  return width.wrap(
      random.pick<Value>({0, 1, 2, 3, 128, ~Value{0}, ~Value{1}, 0x9e3779b97f4a7c15}));
}

/// Not in the IR's normal form, so that every rule of the checker's gets work.
ir::Expr randomExpr(test::Random& random, ir::Width width, int depth) {
  using ir::Op;
  if (depth == 0 || random.oneIn(6))
    return random.oneIn(3) ? ir::constant(width, randomValue(random, width))
                           : ir::cell(width, random.between(0, cellCount - 1));
  const Op op = random.pick({Op::Sum, Op::Sum, Op::Product, Op::IsZero, Op::IsZero, Op::Less,
                             Op::Min, Op::Divide, Op::Remainder, Op::Select, Op::Lookup});
  std::vector<ir::Expr> operands;
  for (int count = op == Op::Select                       ? 3
                   : op == Op::IsZero || op == Op::Lookup ? 1
                                                          : 2;
       count > 0; --count)
    operands.push_back(randomExpr(random, width, depth - 1));
  std::vector<Value> numbers;
  for (int count = op == Op::Sum ? 2 : op == Op::Lookup ? 3 : 0; count > 0; --count)
    numbers.push_back(randomValue(random, width));
  return ir::makeNode(op, width, op == Op::Sum ? randomValue(random, width) : 0, operands, numbers);
}

TEST(Terms, MeanWhatTheInterpreterComputes) {
  test::forEachSeed(200, [&](std::uint64_t seed) {
    test::Random random(seed);
    const ir::Width width = {random.pick({1U, 3U, 8U, 32U, 64U})};
    std::vector<Value> tape;
    while (tape.size() < cellCount)
      tape.push_back(randomValue(random, width));
    ir::Program program;
    program.machine.width = width;
    program.body = {{ir::Data{0, tape}}, {ir::Assign{{{0, randomExpr(random, width, 3)}}}}};
    ir::Stepper run(program, "");
    while (run.step() == ir::Stepper::Status::Running) {
    }
    const Value expected = run.cells()[-run.firstCell()];

    Algebra algebra(width);
    Solver solver(algebra, z3());
    Shapes shapes;
    Steps steps(algebra, shapes, program.machine.io);
    const Term term = steps.lower(program).back()->values.front();
    EXPECT_EQ(evaluate(term, [&](const Atom& cell) { return tape[cell.index]; }), expected) << seed;

    // The facts know one cell, and have two candidates for the next.
    Facts facts(false);
    facts.set(0, Fact::exactly(tape[0]));
    facts.set(1, Fact::exactly(tape[1]).joined(Fact::exactly(0)));
    facts.assume(term, expected != 0);
    EXPECT_TRUE(facts.isReachable() && facts.about(term).allows(expected)) << seed;
    std::vector<Term> conditions = {term - expected};
    for (Offset cell = 0; cell < cellCount; ++cell) {
      EXPECT_TRUE(facts.at(cell).allows(tape[cell])) << seed;
      conditions.push_back(isZero(algebra.cell(cell) - tape[cell]));
    }
    EXPECT_EQ(solver.satisfy(conditions).possibility, Possibility::Impossible) << seed;
    conditions.front() = isZero(conditions.front());
    EXPECT_EQ(solver.satisfy(conditions).possibility, Possibility::Possible) << seed;
  });
}

TEST(Terms, RepeatedSquaringKeepsMonomialsSmall) {
  Algebra algebra({8});
  Term power = algebra.cell(0);
  for (int round = 0; round < 20; ++round)
    power = power * power;
  EXPECT_LE(power.degree(), 16);
  EXPECT_EQ(evaluate(power, [](const Atom&) { return 3; }), 1);
}

TEST(Terms, NestedTestsTakeLittleWork) {
  Algebra algebra({8});
  Term nest = algebra.cell(0);
  for (Offset depth = 1; depth <= 20; ++depth)
    nest = isZero(nest + algebra.cell(depth));
  const std::uint64_t left = algebra.effort.left();
  EXPECT_EQ(Facts(false).simplify(nest), nest);
  EXPECT_LT(left - algebra.effort.left(), 100'000);
}

TEST(Terms, ChainsOfNamesTakeLittleWork) {
  Algebra algebra({32});
  const auto named = [&](Name name) { return algebra.unknown(Symbol::Local, name); };
  Facts facts(false);
  for (Name name = 2; name <= 30; ++name)
    facts.names[name].definition = named(name - 1) + named(name - 2);
  const std::uint64_t left = algebra.effort.left();
  EXPECT_EQ(facts.simplify(named(30)), (named(0) * 514'229) + (named(1) * 832'040));
  EXPECT_LT(left - algebra.effort.left(), 100'000);
}

} // namespace
} // namespace bfaot::prove
