// Lowers commands to IR.
#include "compiler/frontend/ir_builder.h"

#include "compiler/frontend/dialects/overflow.h"
#include "ir/build.h"

#include <cstdlib>

namespace bfaot::frontend {
namespace {

/// On the default tape, guard pages catch any jump up to this long.
constexpr ir::Offset longestUncheckedJump = 65536;
/// Runs wait only to see whether they cancel, which matters only to checks.
constexpr std::size_t mostRunsWaiting = 1024;
/// Sites take about a byte each, of which there are several copies on the way to an executable.
constexpr std::uint64_t siteBytesPerStatement = 64;

} // namespace

IrBuilder::IrBuilder(const Options& options, ir::Block start, bool hasCopies)
    : options(options), checksEveryUse(options.checksEveryUse()), blocks(1) {
  if (hasCopies && options.namesFaults &&
      (checksEveryUse || options.machine.overflowIsError || options.machine.maxSteps))
    sites.emplace();
  if (options.profile)
    profiler.emplace(options.machine.width);
  blocks.front().body = std::move(start);
}

void IrBuilder::emit(ir::Stmt stmt) {
  blocks.back().body.push_back(std::move(stmt));
  ++emitted;
}

std::uint64_t IrBuilder::statements() const {
  return emitted + stretch.size() + (profiler ? profiler->loopCount() : 0) +
         (sites ? sites->steps().size() / siteBytesPerStatement : 0);
}

/// A move never faults. Of another run only the first command does, unless it can overflow.
void IrBuilder::see(const Command& command, bool startsRun) {
  if (profiler)
    profiler->see(command);
  if (!sites || command.symbol == '<' || command.symbol == '>')
    return;
  std::uint32_t count = startsRun ? 1 : 0;
  if (options.machine.overflowIsError && !command.isCounted)
    count = command.count;
  for (std::uint32_t index = 0; index < count; ++index)
    sites->add({command.span.first.line, command.span.first.column + index});
}

void IrBuilder::add(const Command& command) {
  if (command.symbol == '#') {
    flushStretch();
    emit({ir::Dump{0}, command.span});
    return;
  }
  if (formsRuns(command.symbol)) {
    extendStretch(command);
    return;
  }
  flushStretch();
  checkCell(command.span);
  if (command.symbol == '[')
    blocks.push_back({{}, command.span, blocks.back().hasCopies});
  else if (command.symbol == ']')
    closeLoop(command.span);
  else
    for (std::uint32_t repeat = 0; repeat < command.count; ++repeat)
      emit(command.symbol == '.' ? ir::Stmt{ir::Write{currentCellPlus(0)}, command.span}
                                 : ir::Stmt{ir::Read{0}, command.span});
}

IrBuilder::CopyStart IrBuilder::prepareCall(ir::Span first) {
  flushStretch();
  checkCell(first);
  return {first.first, sites ? sites->size() : 0, profiler ? profiler->loopCount() : 0};
}

void IrBuilder::beginRoutine(bool hasCopies) {
  blocks.push_back({{}, {}, hasCopies || blocks.back().hasCopies});
}

void IrBuilder::endRoutine(CopyStart start) {
  flushStretch();
  routines.bodies.push_back(std::move(blocks.back().body));
  routines.bodies.back().shrink_to_fit();
  blocks.pop_back();
  built.push_back({start, drift});
}

void IrBuilder::call(std::uint32_t routine, bool isLoop, CopyStart start, ir::Position last) {
  const auto [first, driftAfter] = built[routine];
  const ir::Span span = {start.position, last};
  ir::Stmt call{ir::Call{routine, start.sites - first.sites, start.loops - first.loops}, span};
  // A loop's test stays in sight, as it may be a link of a dispatch, or known.
  emit(isLoop ? ir::ifStmt(ir::cell(options.machine.width, 0), ir::blockOf(std::move(call)), span)
              : std::move(call));
  drift = driftAfter;
}

ir::Program IrBuilder::finish() {
  flushStretch();
  ir::Program program;
  program.machine = options.machine;
  if (profiler)
    program.profiledLoops = profiler->takeLoops();
  if (sites)
    program.sites = std::move(*sites);
  program.body = std::move(blocks.front().body);
  if (!routines.bodies.empty())
    program.body.push_back({std::move(routines)});
  return program;
}

/// A run stays on one line, so that a debugger can stop on each. For an overflow to find its
/// column, the commands must be evenly spaced too; the second one sets the spacing.
bool IrBuilder::continues(Run& run, const Command& command) const {
  if (run.symbol != command.symbol || run.span.first.line != command.span.first.line)
    return false;
  if (!options.machine.overflowIsError || run.moves())
    return true;
  if (run.spacing == 0 || command.isCounted)
    return false;
  const std::uint32_t distance = command.span.first.column - run.span.first.column;
  if (run.count == 1)
    run.spacing = distance;
  return distance == run.spacing * run.count && (command.count == 1 || run.spacing == 1);
}

void IrBuilder::extendStretch(const Command& command) {
  if (!stretch.empty() && continues(stretch.back(), command)) {
    stretch.back().count += command.count;
    stretch.back().span.last = command.span.last;
  } else {
    if (!checksEveryUse && stretch.size() == mostRunsWaiting)
      flushStretch();
    stretch.push_back({command.symbol, command.count, command.span, command.isCounted ? 0U : 1U});
  }
}

void IrBuilder::flushStretch() {
  if (checksEveryUse)
    markCancellingRuns();
  for (const Run& run : stretch) {
    if (run.moves()) {
      drift += run.amount();
      emit({ir::Move{run.amount()}, run.span});
    } else if (!run.cancels || options.machine.overflowIsError) {
      if (!run.cancels)
        checkCell({run.span.first, run.span.first});
      if (options.machine.overflowIsError)
        emit(overflowTest(options.machine.width, run.amount(), run.spacing, run.span));
      emit({ir::Assign{{{0, currentCellPlus(run.amount())}}}, run.span});
    }
  }
  stretch.clear();
}

/// Commands that cancel do not touch their cell, so it may be off the tape. They may still
/// overflow.
void IrBuilder::markCancellingRuns() {
  llvm::SmallDenseMap<ir::Offset, ir::Value> netChange;
  ir::Offset at = 0;
  for (const Run& run : stretch) {
    if (run.moves())
      at += run.amount();
    else
      netChange[at] += static_cast<ir::Value>(run.amount());
  }
  at = 0;
  for (Run& run : stretch) {
    if (run.moves())
      at += run.amount();
    else
      run.cancels = options.machine.width.wrap(netChange[at]) == 0;
  }
}

void IrBuilder::closeLoop(ir::Span closer) {
  OpenBlock loop = std::move(blocks.back());
  blocks.pop_back();
  const ir::Span span = ir::join(loop.opener, closer);
  if (profiler)
    profiler->closeLoop(blocks.back().body, loop.body);
  loop.body.shrink_to_fit();
  emit({ir::Loop{0, std::move(loop.body)}, span});
}

void IrBuilder::checkCell(ir::Span user) {
  const bool leaps = std::abs(drift) > longestUncheckedJump && !options.machine.ringSize;
  if (checksEveryUse ? drift != 0 || !usedAnyCell : leaps)
    emit({ir::Check{0}, blocks.back().hasCopies && !sites && !checksEveryUse ? ir::Span() : user});
  drift = 0;
  usedAnyCell = true;
}

const ir::Expr& IrBuilder::currentCellPlus(std::int64_t amount) {
  auto found = sums.find(amount);
  if (found == sums.end()) {
    const ir::Width width = options.machine.width;
    const ir::Expr sum = ir::cell(width, 0) + width.wrap(static_cast<ir::Value>(amount));
    found = sums.try_emplace(amount, sum).first;
  }
  return found->second;
}

} // namespace bfaot::frontend
