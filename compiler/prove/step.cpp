#include "compiler/prove/step.h"

#include "ir/encoding.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/ConvertUTF.h>
#include <llvm/Support/ErrorHandling.h>

namespace bfaot::prove {
namespace {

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
  case Kind::Jump:
  case Kind::Dispatch:
  case Kind::Other:
    return std::nullopt;
  default:
    return first;
  }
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

bool isStraight(CodeRef code) {
  return llvm::all_of(code, [](const Step* step) {
    return step->kind == Kind::Assign || step->kind == Kind::Move;
  });
}

std::optional<std::vector<Offset>> cellsUsedBy(const Step& step) {
  std::vector<Offset> offsets = step.kind == Kind::Assign ? step.cells : std::vector<Offset>();
  for (const Atom* atom : atomsOf(step.values)) {
    if (atom->symbol == Symbol::Cell)
      offsets.push_back(atom->index);
    else if (atom->isUnknown() && atom->symbol != Symbol::Local)
      return std::nullopt;
  }
  return offsets;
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
  step.size = 1;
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

Code Steps::lower(const ir::Block& block) {
  Code code;
  for (const ir::Stmt& stmt : block) {
    if (stmt.is<ir::Heat>() || stmt.is<ir::Expect>() || stmt.is<ir::Routines>())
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
  return std::visit(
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
          [&](const Scan& scan) { return meaningOf(scan, stmt); },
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
          [&](const Repeat&) { return outline(Kind::Repeat, stmt); },
          [&](const Let& let) {
            Step step = outline(Kind::Scope, stmt);
            for (const Binding& binding : let.bindings)
              step.details.push_back(binding.name);
            return step;
          },
          [&](const Survey& survey) {
            return outline(Kind::Scope, stmt,
                           {survey.name, survey.stride, std::ssize(survey.cells)});
          },
          [&](const Place& place) { return outline(Kind::Scope, stmt, {place.name}); },
          [&](const Goto& go) { return outline(Kind::Other, stmt, {go.place}); },
          [&](const Call& call) { return atPointer(outline(Kind::Other, stmt, {call.routine})); },
          [&](const Dump&) { return outline(Kind::Report, stmt, position); },
          [&](const Tally& tally) { return outline(Kind::Report, stmt, detailsOf(tally)); },
          [&](const TallyScan& scan) {
            Step step = outline(Kind::Report, stmt, detailsOf(scan.tally));
            step.details.insert(step.details.end(), {scan.from, scan.stride});
            return step;
          },
          [](const OneOf<Heat, Expect, Routines> auto&) -> Step { llvm_unreachable("they are left out"); },
      },
      stmt.node);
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
