#include "compiler/frontend/sharing.h"

#include "ir/build.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallString.h>

namespace bfaot::frontend {

using namespace ir;

namespace {

/// A long block is cut into stretches of this many statements. If it repeats, so do they.
constexpr std::size_t stretchLength = 512;
/// A call hides its code from the passes, so sharing must save at least this many statements.
constexpr std::uint64_t leastSaving = 1000;
/// A routine up to this size calls no other, so that the passes see all of it.
constexpr std::uint64_t largestWhole = 2000;
/// The passes work on several routines at once, so in a program of more statements than this, a
/// loop of the second size becomes one even if it has no copy.
constexpr std::uint64_t largestUndivided = 100'000;
constexpr std::uint64_t smallestDivision = 4000;

using Key = llvm::SmallString<256>;

bool hasLoops(const Loop& loop) {
  return llvm::any_of(loop.body,
                      [](const Stmt& each) { return each.is<Loop>() || each.is<Call>(); });
}

/// Spells out the statements of the front end that can be shared, and fails at any other. A nest
/// that is still there has failed before.
bool spell(llvm::ArrayRef<Stmt> code, bool mayNest, Key& key) {
  const auto add = [&](char kind, std::uint64_t number) {
    key.push_back(kind);
    key.append(llvm::StringRef(reinterpret_cast<const char*>(&number), sizeof number));
    return true;
  };
  return llvm::all_of(code, [&](const Stmt& stmt) {
    if (const auto* move = stmt.as<Move>())
      return add('>', move->distance);
    if (const auto* assign = stmt.as<Assign>(); assign != nullptr && assign->stores.size() == 1) {
      const Store& store = assign->stores.front();
      return store.offset == 0 && (store.value.isCell(0) || addedConstant(store)) &&
             add('+', store.value.number());
    }
    if (const auto* read = stmt.as<Read>())
      return add(',', read->offset);
    if (const auto* write = stmt.as<Write>())
      return write->value.isCell(0) && add('.', 0);
    if (const auto* call = stmt.as<Call>())
      return add('c', call->routine);
    const auto* loop = stmt.as<Loop>();
    return loop != nullptr && (mayNest || !hasLoops(*loop)) && add('[', loop->offset) &&
           spell(loop->body, false, key) && add(']', 0);
  });
}

} // namespace

void Sharing::offer(Block& block, std::size_t& settled) {
  if (block.back().is<Loop>())
    loopSpans.push_back(block.back().span);
  // A loop with none inside is mostly arithmetic, which takes less code than a call.
  if (const auto* loop = block.back().as<Loop>(); loop != nullptr && hasLoops(*loop))
    replaceTail(block, 1);
  if (block.size() - settled == stretchLength) {
    replaceTail(block, stretchLength);
    settled = block.size();
  }
}

void Sharing::replaceTail(Block& block, std::size_t length) {
  const auto tail = block.end() - static_cast<std::ptrdiff_t>(length);
  Key key;
  if (!spell({&*tail, length}, length == 1, key))
    return;
  const Span span = join(tail->span, block.back().span);
  const auto [entry, isNew] = shapeByKey.try_emplace(key, shapes.size());
  std::uint64_t size = 0;
  std::size_t loops = 0;
  forEachStmt({&*tail, length}, [&](const Stmt& stmt) {
    size += stmt.is<Call>() ? shapes[stmt.as<Call>()->routine].size : 1;
    loops += stmt.is<Call>() ? shapes[stmt.as<Call>()->routine].loops : 0;
    loops += stmt.is<Loop>() ? 1 : 0;
    dropped += isNew ? 0 : 1;
  });
  dropped -= isNew ? 0 : 1;
  if (isNew)
    shapes.push_back({{std::make_move_iterator(tail), std::make_move_iterator(block.end())},
                      length == 1,
                      size,
                      loops});
  block.erase(tail, block.end());
  block.push_back({Call{entry->second}, span});
}

std::uint64_t Sharing::countUses(const Block& code, std::uint64_t copies) {
  std::uint64_t statements = 0;
  forEachStmt(code, [&](const Stmt& stmt) {
    statements += copies;
    if (const auto* call = stmt.as<Call>())
      shapes[call->routine].uses += copies;
  });
  return statements;
}

std::uint64_t Sharing::choose(const Block& body) {
  shapeByKey = {};
  std::uint64_t statements = countUses(body, 1);
  for (Shape& shape : llvm::reverse(shapes)) {
    if (shape.uses < 2 || (shape.uses - 1) * shape.size < leastSaving) {
      statements += countUses(shape.code, shape.uses);
      continue;
    }
    shape.routine = 0;
    statements += shape.size > largestWhole ? countUses(shape.code, 1) : shape.size;
  }
  if (statements > largestUndivided)
    divide();
  return statements;
}

void Sharing::divide() {
  std::vector<std::uint64_t> inPlace;
  for (Shape& shape : shapes) {
    std::uint64_t size = 0;
    forEachStmt(shape.code, [&](const Stmt& stmt) {
      size += stmt.is<Call>() ? inPlace[stmt.as<Call>()->routine] : 1;
    });
    if (size >= smallestDivision && shape.isLoop)
      shape.routine = 0;
    inPlace.push_back(shape.routine ? 1 : size);
  }
}

void Sharing::finish(Program& program) {
  width = program.machine.width;
  std::ranges::sort(loopSpans, {}, &Span::first);
  Routines routines;
  for (Shape& shape : shapes) {
    if (!shape.routine)
      continue;
    shape.routine = routines.bodies.size();
    const bool isWhole = shape.size <= largestWhole;
    routines.bodies.push_back(expand(isWhole ? shape.code : std::move(shape.code), isWhole));
  }
  program.body = expand(std::move(program.body), false);
  if (!routines.bodies.empty())
    program.body.push_back({std::move(routines)});
}

void Sharing::relocate(Block& code, Site& site) const {
  const auto after = [](Position bracket) { return Position{bracket.line, bracket.column + 1}; };
  for (Stmt& stmt : code) {
    const Shape* called = stmt.is<Call>() ? &shapes[stmt.as<Call>()->routine] : nullptr;
    stmt.span = {site.gap, site.gap};
    if (auto* loop = stmt.as<Loop>()) {
      stmt.span = loopSpans[site.nextLoop++];
      site.gap = after(stmt.span.first);
      relocate(loop->body, site);
    } else if (called != nullptr && called->loops > 0) {
      stmt.span = called->isLoop ? Span() : stmt.span;
      for (const Span& inner :
           llvm::ArrayRef(loopSpans).slice(site.nextLoop, called->isLoop ? 1 : called->loops))
        stmt.span = join(stmt.span, inner);
      site.nextLoop += called->loops;
    } else {
      continue;
    }
    site.gap = after(stmt.span.last);
  }
}

Block Sharing::expand(Block code, bool isWhole) {
  for (Stmt& stmt : code)
    forEachBlock(stmt, [&](Block& inner) { inner = expand(std::move(inner), isWhole); });
  if (llvm::none_of(code, std::mem_fn(&Stmt::is<Call>)))
    return code;
  Block result;
  result.reserve(code.size());
  for (Stmt& stmt : code) {
    if (stmt.is<Call>())
      expandCall(stmt, isWhole, result);
    else
      result.push_back(std::move(stmt));
  }
  return result;
}

void Sharing::expandCall(const Stmt& call, bool isWhole, Block& out) {
  Shape& shape = shapes[call.as<Call>()->routine];
  if (shape.routine && !isWhole) {
    Stmt shared{Call{*shape.routine}, call.span};
    // The test stays in sight, as it may be a link of a dispatch, or known.
    out.push_back(shape.isLoop ? ifStmt(cell(width, 0), blockOf(std::move(shared)), call.span)
                               : std::move(shared));
    return;
  }
  // A large shape with another use would be a routine.
  Block code = shape.size > largestWhole ? std::move(shape.code) : shape.code;
  if (join(code.front().span, code.back().span) != call.span) {
    const auto firstLoop = std::ranges::lower_bound(loopSpans, call.span.first, {}, &Span::first);
    Site site{static_cast<std::size_t>(firstLoop - loopSpans.begin()), call.span.first};
    relocate(code, site);
  }
  append(out, expand(std::move(code), isWhole));
}

} // namespace bfaot::frontend
