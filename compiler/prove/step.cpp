#include "compiler/prove/step.h"

#include "ir/encoding.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/ConvertUTF.h>
#include <llvm/Support/ErrorHandling.h>

namespace bfaot::prove {
namespace {

constexpr Name hiddenValue = -1;
constexpr Name hiddenPlace = -2;
/// Calls can double a size at each level.
constexpr std::size_t largestSize = 1U << 30U;

Name placeNamed(ir::Name name) {
  return hiddenPlace - 1 - name;
}

Shapes::Key keyOf(const Step& step) {
  Shapes::Key key = {static_cast<std::int64_t>(step.kind), std::ssize(step.cells),
                     std::ssize(step.values), std::ssize(step.details)};
  llvm::append_range(key, step.cells);
  llvm::append_range(key, step.details);
  for (const Term value : step.values)
    key.push_back(value.id());
  for (const Code& block : step.blocks) {
    key.push_back(std::ssize(block));
    for (const Step* inner : block)
      key.push_back(inner->shape);
  }
  return key;
}

std::optional<Offset> ownShift(const Step& step) {
  const std::optional<Offset> first = step.blocks.empty() ? 0 : shiftOf(step.blocks.front());
  switch (step.kind) {
  case Kind::Move:
    return step.details.front();
  case Kind::If:
    return first == shiftOf(step.blocks.back()) ? first : std::nullopt;
  case Kind::While:
  case Kind::Repeat:
    return first == 0 ? first : std::nullopt;
  case Kind::Call:
    return shiftOf(step.expansion);
  case Kind::Jump:
  case Kind::Dispatch:
  case Kind::Goto:
  case Kind::Other:
    return std::nullopt;
  default:
    return first;
  }
}

llvm::SmallVector<Name, 2> freeNamesOf(const Step& step) {
  llvm::SmallSetVector<Name, 2> names;
  for (const Code& block : step.blocks)
    for (const Step* inner : block)
      names.insert(inner->freeNames.begin(), inner->freeNames.end());
  if (step.kind == Kind::Scope)
    for (const Name given : step.expansion.back()->details)
      names.remove(given);
  if (step.kind == Kind::Goto)
    names.insert(step.details.front());
  for (const Atom* atom : atomsOf(step.values))
    if (atom->symbol == Symbol::Local)
      names.insert(atom->index);
  return names.takeVector();
}

Value guessFirstValue(llvm::StringRef bytes, ir::IoFormat io) {
  Value value = *bytes.bytes_begin();
  if (io == ir::IoFormat::Decimal) {
    bytes.consumeInteger(10, value);
  } else if (io == ir::IoFormat::Utf8) {
    const llvm::UTF8* first = bytes.bytes_begin();
    llvm::UTF32 point = 0;
    llvm::convertUTF8Sequence(&first, bytes.bytes_end(), &point, llvm::strictConversion);
    value = point;
  }
  return value;
}

std::vector<std::int64_t> detailsOf(const ir::Tally& tally) {
  return {tally.loop, static_cast<std::int64_t>(tally.counter)};
}

} // namespace

std::optional<Scan> Step::search() const {
  const std::optional<Setting> root = kind == Kind::While ? rootOf(condition()) : std::nullopt;
  if (!root || root->atom->symbol != Symbol::Cell || shiftOf(blocks[0]).value_or(0) == 0)
    return std::nullopt;
  return Scan{root->atom->index, *shiftOf(blocks[0]), root->value};
}

bool sameShape(CodeRef a, CodeRef b) {
  return std::ranges::equal(a, b, {}, &Step::shape, &Step::shape);
}

std::size_t sizeOf(CodeRef code) {
  std::size_t size = 0;
  for (const Step* step : code)
    size += step->size;
  return size;
}

std::optional<Offset> shiftOf(CodeRef code) {
  Offset shift = 0;
  for (const Step* step : code) {
    if (!step->shift)
      return std::nullopt;
    shift += *step->shift;
  }
  return shift;
}

bool isIntricate(CodeRef code) {
  return std::ranges::any_of(code, &Step::isIntricate);
}

bool jumpsOut(CodeRef code) {
  return std::ranges::any_of(code, &Step::jumpsOut);
}

bool usesName(CodeRef code, Name name) {
  return llvm::any_of(code, [&](const Step* step) { return is_contained(step->freeNames, name); });
}

Code concat(std::initializer_list<CodeRef> parts) {
  Code code;
  for (const CodeRef part : parts)
    llvm::append_range(code, part);
  return code;
}

const Step* Steps::make(Step step) {
  step.shape = shapes.numbers.try_emplace(keyOf(step), shapes.numbers.size()).first->second;
  step.shift = ownShift(step);
  step.freeNames = freeNamesOf(step);
  step.size = 1 + (step.kind == Kind::Call ? std::min(sizeOf(step.expansion), largestSize) : 0);
  step.isIntricate =
      step.kind > Kind::While || (step.kind == Kind::While && !step.blocks.front().empty());
  step.jumpsOut = step.kind == Kind::Jump;
  for (const Code& block : step.blocks) {
    step.size += sizeOf(block);
    step.isIntricate |= isIntricate(block);
    step.jumpsOut |= step.kind != Kind::Dispatch && jumpsOut(block);
  }
  return &steps.emplace_back(std::move(step));
}

Step Steps::scope(Step step, const Step* gives, CodeRef setUp) {
  const Step* takesBack = make({Kind::Unbind, {}, {}, {}, gives->details});
  const CodeRef block = step.kind == Kind::Scope ? CodeRef(step.blocks[0]) : CodeRef();
  step.expansion = expansions.emplace_back(concat({gives, setUp, block, takesBack}));
  return step;
}

const Step* Steps::countedLoop(Term test, Term tripsLeft, CodeRef trip, Name counter,
                               Value change) {
  const Term next = algebra.unknown(Symbol::Local, counter) + algebra.constant(change);
  const Step* count = make({Kind::Rebind, {}, {next}, {}, {counter}});
  return make({Kind::While, {}, {test, tripsLeft}, {concat({trip, count})}});
}

Code Steps::lower(const ir::Program& program) {
  for (const ir::Block& routine : program.routines())
    routines.push_back(lower(routine));
  return lower(program.body);
}

Code Steps::lower(const ir::Block& block) {
  Code code;
  for (const ir::Stmt& stmt : block) {
    if (stmt.is<ir::Heat>() || (stmt.is<ir::Expect>() && !stopsAtExpect) || stmt.is<ir::Routines>())
      continue;
    Step step = meaningOf(stmt);
    step.source = &stmt;
    code.push_back(make(std::move(step)));
  }
  return code;
}

/// The statement's offsets, expressions and blocks, in order.
Step Steps::outline(Kind kind, const ir::Stmt& stmt, std::vector<std::int64_t> details) {
  Step step{.kind = kind, .details = std::move(details)};
  ir::forEachPart(
      stmt, [&](Offset offset) { step.cells.push_back(offset); },
      [&](const ir::Expr& expr) { step.values.push_back(meaningOf(expr)); },
      [&](const ir::Block& block) { step.blocks.push_back(lower(block)); });
  if (step.isOpaque())
    step.details.push_back(static_cast<std::int64_t>(stmt.node.index()));
  return step;
}

Step Steps::meaningOf(const ir::Stmt& stmt) {
  using namespace ir;
  const std::vector<std::int64_t> position = {stmt.span.first.line, stmt.span.first.column};
  // What follows these counts from the pointer as they find it, as if they had an offset of 0.
  const auto atPointer = [](Step step) {
    step.cells = {0};
    return step;
  };
  return visitKind(
      Overloaded{
          [&](const Assign&) { return outline(Kind::Assign, stmt); },
          [&](const Data& data) {
            Step step{Kind::Assign};
            for (const Value value : data.values) {
              step.cells.push_back(data.offset + std::ssize(step.cells));
              step.values.push_back(algebra.constant(value));
            }
            return step;
          },
          [&](const Move& move) { return Step{.kind = Kind::Move, .details = {move.distance}}; },
          // A value that is stored at the end of the input is as good as any other input.
          [&](const Read& read) {
            return Step{Kind::Read,
                        {read.offset},
                        {select(algebra.unknown(Symbol::AtEnd, 0), algebra.cell(read.offset),
                                algebra.unknown(Symbol::Input, 0))}};
          },
          [&](const Write& write) {
            return Step{Kind::Write, {}, {visiblePart(meaningOf(write.value))}};
          },
          [&](const Print& print) { return meaningOf(print, stmt); },
          [&](const Loop& loop) {
            return Step{Kind::While, {}, {algebra.cell(loop.offset)}, {lower(loop.body)}};
          },
          [&](const ir::Scan& scan) { return meaningOf(scan, stmt); },
          [&](const If&) { return outline(Kind::If, stmt); },
          [&](const Check& check) {
            return Step{
                Kind::Check, {check.offset}, {algebra.isInside(check.offset)}, {}, position};
          },
          [&](const Overflow& overflow) {
            Step step{
                Kind::Check, {}, {algebra.constant(0), meaningOf(overflow.passed)}, {}, position};
            step.details.insert(step.details.end(), {overflow.upward ? 1 : 0, overflow.spacing});
            return step;
          },
          [&](const Turn&) { return outline(Kind::Other, stmt); },
          [&](const Dispatch&) { return atPointer(outline(Kind::Dispatch, stmt)); },
          [&](const Jump&) { return outline(Kind::Jump, stmt); },
          [&](const Repeat&) {
            const Step step = outline(Kind::Repeat, stmt);
            const Term left = algebra.unknown(Symbol::Local, hiddenValue);
            return scope(step, make({Kind::Bind, {}, step.values, {}, {hiddenValue}}),
                         countedLoop(left, left, step.blocks[0], hiddenValue, ~Value{0}));
          },
          [&](const Let& let) {
            Step step = outline(Kind::Scope, stmt);
            Step bind{Kind::Bind, {}, step.values};
            for (const Binding& binding : let.bindings)
              bind.details.push_back(binding.name);
            llvm::append_range(step.details, bind.details);
            return scope(std::move(step), make(std::move(bind)));
          },
          [&](const Survey& survey) { return meaningOf(survey, stmt); },
          [&](const Place& place) {
            return scope(outline(Kind::Scope, stmt, {place.name}),
                         make({Kind::Pin, {place.offset}, {}, {}, {placeNamed(place.name)}}));
          },
          [&](const Goto& go) {
            return Step{Kind::Goto, {go.offset}, {}, {}, {placeNamed(go.place)}};
          },
          [&](const Call& call) {
            Step step = atPointer(
                outline(Kind::Call, stmt, {call.routine, call.siteShift, call.loopShift}));
            step.expansion = routines.at(call.routine);
            return step;
          },
          [&](const Dump&) { return outline(Kind::Report, stmt, position); },
          [&](const Tally& tally) { return outline(Kind::Report, stmt, detailsOf(tally)); },
          [&](const TallyScan& scan) {
            Step step = outline(Kind::Report, stmt, detailsOf(scan.tally));
            step.details.insert(step.details.end(), {scan.from, scan.stride});
            return step;
          },
          [&](const Expect&) { return outline(Kind::Check, stmt); },
          [](const OneOf<Heat, Routines> auto&) -> Step { llvm_unreachable("they are left out"); },
      },
      stmt.node);
}

/// Walks along the records, counting them, and comes back.
Step Steps::meaningOf(const ir::Survey& survey, const ir::Stmt& stmt) {
  const Step step =
      outline(Kind::Scope, stmt, {survey.name, survey.stride, std::ssize(survey.cells)});
  const Term left =
      algebra.unknown(Symbol::Local, hiddenValue) - algebra.unknown(Symbol::Local, survey.name);
  Term goesOn = isNonZero(left);
  for (const Offset offset : survey.cells)
    goesOn = goesOn * isZero(algebra.cell(offset));
  if (!survey.onTape.empty())
    goesOn = goesOn * algebra.unknown(Symbol::NotLeft, survey.onTape.low) *
             algebra.unknown(Symbol::NotRight, survey.onTape.high);
  return scope(step,
               make({Kind::Bind,
                     {},
                     {step.condition(), algebra.constant(0)},
                     {},
                     {hiddenValue, survey.name}}),
               {make({Kind::Pin, {0}, {}, {}, {hiddenPlace}}),
                countedLoop(goesOn, left, move(survey.stride), survey.name, 1),
                make({Kind::Goto, {0}, {}, {}, {hiddenPlace}}),
                make({Kind::Unbind, {}, {}, {}, {hiddenPlace}})});
}

/// As the writes that would print the same, if there are any.
Step Steps::meaningOf(const ir::Print& print, const ir::Stmt& stmt) {
  Step step{Kind::Write};
  for (llvm::StringRef rest = print.bytes; !rest.empty();) {
    const Value value = algebra.width.wrap(guessFirstValue(rest, io));
    if (!rest.consume_front(ir::encoded(value, io)))
      return outline(Kind::Report, stmt, {print.bytes.begin(), print.bytes.end()});
    step.values.push_back(visiblePart(algebra.constant(value)));
  }
  return step;
}

Step Steps::meaningOf(const ir::Scan& scan, const ir::Stmt& stmt) {
  const Term tested = algebra.cell(scan.offset);
  Code trip;
  if (scan.counted)
    trip.push_back(make({.kind = Kind::Report, .details = {*scan.counted}, .source = &stmt}));
  if (scan.mark != 0)
    trip.push_back(
        make({Kind::Assign, {scan.offset}, {tested + algebra.constant(scan.mark)}, {}, {}, &stmt}));
  trip.push_back(make({.kind = Kind::Move, .details = {scan.stride}, .source = &stmt}));
  const Term goesOn = tested - scan.target;
  return {Kind::While,
          {},
          {scan.bounded ? isNonZero(goesOn) * algebra.isInside(scan.offset) : goesOn},
          {trip}};
}

Term Steps::meaningOf(const ir::Expr& expr) {
  if (const auto found = terms.find(expr); found != terms.end())
    return found->second;
  return terms.emplace(expr, computeMeaningOf(expr)).first->second;
}

Term Steps::computeMeaningOf(const ir::Expr& expr) {
  std::vector<Term> operands;
  for (const ir::Expr& operand : expr.operands())
    operands.push_back(meaningOf(operand));
  switch (expr.op()) {
  case ir::Op::Constant:
    return algebra.constant(expr.number());
  case ir::Op::Cell:
    return algebra.cell(expr.offset());
  case ir::Op::Local:
    return algebra.unknown(Symbol::Local, expr.number());
  case ir::Op::Inside:
    return algebra.isInside(expr.offset());
  case ir::Op::Sum: {
    Term sum = algebra.constant(expr.number());
    for (const auto& [operand, factor] : llvm::zip(operands, expr.numbers()))
      sum = sum + (operand * factor);
    return sum;
  }
  case ir::Op::Product: {
    Term product = algebra.constant(1);
    for (const Term operand : operands)
      product = product * operand;
    return product;
  }
  case ir::Op::IsZero:
    return isZero(operands[0]);
  case ir::Op::Less:
    return less(operands[0], operands[1]);
  case ir::Op::Min:
    return select(less(operands[0], operands[1]), operands[0], operands[1]);
  case ir::Op::Divide:
    return divide(operands[0], operands[1]);
  case ir::Op::Remainder:
    return remainder(operands[0], operands[1]);
  case ir::Op::Select:
    return select(operands[0], operands[1], operands[2]);
  case ir::Op::Lookup:
    return lookup(operands[0], expr.numbers());
  }
  llvm_unreachable("unknown operator");
}

/// For bytes, it shifts the other bits out.
Term Steps::visiblePart(Term written) const {
  return io == ir::IoFormat::Bytes ? written * (Value{1} << (std::max(algebra.width.bits, 8U) - 8))
                                   : written;
}

} // namespace bfaot::prove
