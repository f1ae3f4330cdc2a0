// Statements in C, in the same pieces that the back end makes functions of. Steps are counted as
// backend/step_lowering.cpp explains.
#include "compiler/c/emit_c.h"

#include "compiler/backend/partition.h"
#include "compiler/backend/steps.h"
#include "compiler/c/expressions.h"
#include "compiler/c/support.h"
#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/walk.h"

#include <fmt/core.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::c {

using namespace ir;
using backend::Partition;

namespace {

/// C11 promises 127 levels of blocks, of which a WHILE takes four. Loops that nest deeper become
/// functions. Whatever else does has no braces, and branches by `goto`.
constexpr unsigned deepestNest = 24;
/// It also promises string literals of 4095 bytes.
constexpr std::size_t longestLiteral = 4000;

class Emitter {
public:
  explicit Emitter(const Program& program)
      : machine(program.machine), partition(program, 0, deepestNest),
        routineCount(program.routines().size()),
        scansCostHalf(backend::scanTripsPerStep(program) == 2) {}

  /// A piece calls routines and the pieces before it, but for the root, which is first.
  std::string run() {
    for (std::uint32_t routine = 0; routine < routineCount; ++routine)
      line("cell* {}(cell* p);", nameOf(partition.pieceOfRoutine(routine)));
    const std::size_t count = partition.pieces().size();
    for (std::size_t index = 1; index <= count; ++index) {
      piece = index % count;
      text += '\n';
      open(fmt::format("cell* {}(cell* p)", nameOf(piece)));
      emitBlock(partition.pieces()[piece].statements);
      line("return p;");
      close();
    }
    return expressions.tables + text;
  }

private:
  /// The innermost dispatch.
  struct Table {
    std::size_t id = 0;
    std::size_t arm = 0;
    /// For each arm, and then for the end.
    std::vector<bool> isTarget = {};
  };

  static std::string nameOf(std::size_t index) {
    return index == Partition::root ? "run" : fmt::format("part{}", index);
  }

  static std::string indentation(std::size_t depth) {
    return std::string(2 * std::min<std::size_t>(depth, deepestNest + 2), ' ');
  }

  template <class... Args> void line(fmt::format_string<Args...> format, Args&&... args) {
    text += indentation(endings.size());
    text += fmt::format(format, std::forward<Args>(args)...) + '\n';
  }

  void open(const std::string& head) {
    line("{}{}{{", head, head.empty() ? "" : " ");
    endings.emplace_back("}");
  }

  /// The same, with the position of the source's loop.
  void openAt(const std::string& head) {
    open(head);
    if (position.line != 0)
      text.insert(text.size() - 1, fmt::format(" /* {}:{} */", position.line, position.column));
  }

  bool isTooDeep() const { return endings.size() > deepestNest; }

  /// Names are unique, so they can do without a block.
  void openScope() {
    if (isTooDeep())
      endings.emplace_back();
    else
      openAt("");
  }

  void openLoop(const std::string& head, const std::string& condition) {
    if (!isTooDeep()) {
      openAt(head);
      return;
    }
    const std::string label = newName("loop");
    line("{0}: if (!({1})) goto {0}End;", label, condition);
    endings.push_back(fmt::format("goto {0}; {0}End:;", label));
  }

  void close() {
    const std::string ending = endings.pop_back_val();
    if (!ending.empty())
      line("{}", ending);
  }

  std::string newName(const char* role) { return role + std::to_string(++names); }

  void spend(const std::string& steps) {
    if (machine.maxSteps)
      line("spend({}, {}, {});", steps, position.line, position.column);
  }

  void emitBlock(llvm::ArrayRef<Stmt> block) {
    while (!block.empty()) {
      const auto callee = partition.calledAt(block.front(), piece);
      position = block.front().span.first;
      if (callee)
        line("p = {}(p);", nameOf(*callee));
      else
        visitKind([this](const auto& node) { emit(node); }, block.front().node);
      block = block.drop_front(callee ? partition.pieces()[*callee].statements.size() : 1);
    }
  }

  /// Ends a block in which these variables were declared.
  void closeAfter(const Block& body, llvm::ArrayRef<std::string> variables) {
    emitBlock(body);
    for (const std::string& name : variables)
      if (!expressions.used.contains(name))
        line("(void){};", name);
    close();
  }

  void store(const Store& each) {
    const Expr own = cell(machine.width, each.offset);
    const Expr change = each.value - own;
    if (!machine.width.fillsItsBytes())
      line("p[{}] = {};", each.offset, expressions.value(each.value));
    else if (mentions(change, each.offset))
      line("p[{}] = {};", each.offset, expressions.unwrapped(each.value));
    else if (change.isConstant() && machine.width.toSigned(change.number()) < 0)
      line("p[{}] -= {};", each.offset, expressions.unwrapped(-change));
    else
      line("p[{}] += {};", each.offset, expressions.unwrapped(change));
  }

  /// A store waits in a variable while a later one needs the cell as it was.
  void emit(const Assign& assign) {
    std::vector<std::pair<Offset, std::string>> waiting;
    for (llvm::ArrayRef<Store> rest = assign.stores; !rest.empty(); rest = rest.drop_front()) {
      const Store& each = rest.front();
      if (llvm::none_of(rest.drop_front(),
                        [&](const Store& later) { return mentions(later.value, each.offset); })) {
        store(each);
      } else if (each.value.isConstant()) {
        waiting.emplace_back(each.offset, expressions.value(each.value));
      } else {
        waiting.emplace_back(each.offset, newName("next"));
        line("const cell {} = {};", waiting.back().second, expressions.value(each.value));
      }
    }
    for (const auto& [offset, value] : waiting)
      line("p[{}] = {};", offset, value);
  }

  void emit(const Move& move) {
    line("p {}= {};", move.distance < 0 ? '-' : '+', std::abs(move.distance));
  }

  void emit(const Read& read) {
    const std::string own = fmt::format("p[{}]", read.offset);
    const char* constant = machine.eof == EofRule::Zero ? "0" : "LARGEST";
    line("{} = input({});", own, machine.eof == EofRule::Unchanged ? own : constant);
  }

  void emit(const Write& write) { line("output({});", expressions.value(write.value)); }

  void emit(const Print& print) {
    for (std::size_t done = 0; done < print.bytes.size(); done += longestLiteral) {
      const std::string_view part = std::string_view(print.bytes).substr(done, longestLiteral);
      line("print({}, {});", quoted(part, indentation(endings.size()) + "      "), part.size());
    }
  }

  void emit(const Loop& loop) {
    const std::string condition = fmt::format("p[{}]", loop.offset);
    openLoop("WHILE (" + condition + ")", condition);
    spend("1");
    closeAfter(loop.body, {});
  }

  void emit(const If& branch) {
    const std::string condition = expressions.test(branch.condition);
    if (isTooDeep()) {
      const std::string label = newName("if");
      line("if (!({})) goto {}Else;", condition, label);
      emitBlock(branch.then);
      line("goto {0}End; {0}Else:;", label);
      emitBlock(branch.otherwise);
      line("{}End:;", label);
      return;
    }
    open("if (" + condition + ")");
    if (!branch.otherwise.empty()) {
      emitBlock(branch.then);
      endings.pop_back();
      open("} else");
    }
    closeAfter(branch.otherwise.empty() ? branch.then : branch.otherwise, {});
  }

  void emit(const Scan& scan) {
    const std::string bound = " && " + expressions.value(inside(machine.width, scan.offset));
    openAt(fmt::format("while (p[{}] != {}{})", scan.offset, number(scan.target),
                       scan.bounded ? bound : ""));
    spend(scansCostHalf ? "halfStep()" : "1");
    if (scan.mark != 0)
      store({scan.offset, cell(machine.width, scan.offset) + scan.mark});
    emit(Move{scan.stride});
    close();
  }

  void emit(const Repeat& repeat) {
    const std::string count = expressions.value(repeat.count);
    if (machine.maxSteps && (!isIndexedJump(repeat) || surveyed))
      spend(expressions.value(repeat.count - isNonZero(repeat.count)));
    if (isIndexedJump(repeat)) {
      line("p += (ptrdiff_t){} * {};", count, repeat.body.front().as<Move>()->distance);
      return;
    }
    const std::string left = newName("left");
    if (isTooDeep())
      line("cell {} = {};", left, count);
    openLoop(fmt::format("for (cell {0} = {1}; {0} > 0; --{0})", left, count), left + "-- > 0");
    closeAfter(repeat.body, {});
  }

  void emit(const Let& let) {
    openScope();
    std::vector<std::string> variables;
    for (const Binding& binding : let.bindings) {
      variables.push_back(newName("value"));
      line("const cell {} = {};", variables.back(), expressions.value(binding.value));
    }
    for (const auto& [binding, variable] : llvm::zip(let.bindings, variables))
      expressions.locals.give(binding.name, variable);
    closeAfter(let.body, variables);
    expressions.locals.takeBack(variables.size());
  }

  void emit(const Survey& survey) {
    const std::string count = newName("blank");
    std::string goesOn = count + " != limit";
    if (!survey.onTape.empty())
      for (const Offset end : {survey.onTape.low, survey.onTape.high})
        goesOn += fmt::format(" && inside({})", address("record", end));
    for (const Offset offset : survey.cells)
      goesOn += fmt::format(" && record[{}] == 0", offset);
    openScope();
    line("cell {} = 0;", count);
    line("for (const cell limit = {}, *record = p; {}; record = {})",
         expressions.value(survey.limit), goesOn, address("record", survey.stride));
    line("  ++{};", count);
    const llvm::SaveAndRestore within(surveyed, !survey.cells.empty());
    expressions.locals.give(survey.name, count);
    closeAfter(survey.body, {});
    expressions.locals.takeBack();
  }

  void emit(const Place& place) {
    const std::string name = newName("place");
    openScope();
    line("cell* const {} = {};", name, address("p", place.offset));
    places.give(place.name, name);
    closeAfter(place.body, name);
    places.takeBack();
  }

  void emit(const Goto& go) {
    line("p = {};", address(*expressions.used.insert(*places.find(go.place)).first, -go.offset));
  }

  /// Labels go in afterward, since one that no jump uses would be a warning.
  void emit(const Dispatch& dispatch) {
    const llvm::SaveAndRestore innermost(table,
                                         {++names, 0, std::vector<bool>(dispatch.arms.size() + 1)});
    openScope();
    if (machine.maxSteps)
      line("unsigned long passed{0} = 0; (void)passed{0};", table.id);
    std::vector<std::size_t> starts;
    for (const Block& arm : dispatch.arms) {
      starts.push_back(text.size());
      emitBlock(arm);
      ++table.arm;
    }
    starts.push_back(text.size());
    for (std::size_t arm = starts.size(); arm-- > 0;)
      if (table.isTarget[arm])
        text.insert(starts[arm],
                    indentation(endings.size() - 1) + fmt::format("arm{}_{}:;\n", table.id, arm));
    close();
  }

  void jumpTo(std::size_t arm) {
    if (machine.maxSteps && arm <= table.arm) {
      spend(fmt::format("passed{} > {}", table.id, table.arm));
      line("passed{} = {};", table.id, table.arm + 1);
    }
    table.isTarget[arm] = true;
    line("goto arm{}_{};", table.id, arm);
  }

  void emit(const Jump& jump) {
    const std::size_t end = table.isTarget.size() - 1;
    if (jump.arm.isConstant()) {
      jumpTo(std::min<Value>(jump.arm.number(), end));
      return;
    }
    open(fmt::format("switch ((unsigned long long){})", expressions.value(jump.arm)));
    for (std::size_t arm = 0; arm < end && arm <= jump.arm.upperBound(); ++arm) {
      line("case {}:", arm);
      endings.emplace_back();
      jumpTo(arm);
      close();
    }
    close();
    jumpTo(end);
  }

  void emit(const Call& call) {
    if (call.siteShift != 0)
      line("shiftSites({}u);", call.siteShift);
    line("p = {}(p);", nameOf(partition.pieceOfRoutine(call.routine)));
    if (call.siteShift != 0)
      line("shiftSites(0u - {}u);", call.siteShift);
  }

  void emit(const Data& data) {
    line("memcpy({0}, {1}, sizeof {1});", address("p", data.offset),
         expressions.table(data.values));
  }

  void emit(const Check& check) {
    line("check({}, {}, {});", address("p", check.offset), position.line, position.column);
  }

  void emit(const Overflow& overflow) {
    line("overflow('{}', {}, {} + {}ul * {});", overflow.upward ? '+' : '-', position.line,
         position.column, overflow.spacing, expressions.value(overflow.passed));
  }

  void emit(const Turn& turn) {
    const auto [low, high] = turn.cells;
    line("p = {};", address(fmt::format("turn({}, {})", address("p", low), high - low + 1), -low));
  }

  void emit(const Dump& dump) {
    line("dump({}, {}, {});", address("p", dump.offset), position.line, position.column);
  }

  void emit(const OneOf<Routines, Tally, TallyScan, Heat, Expect> auto& /*idle*/) {}

  const Machine& machine;
  Partition partition;
  std::size_t routineCount;
  bool scansCostHalf;
  std::size_t piece = 0;
  Position position;
  Expressions expressions;
  Scope<std::string> places;
  Table table;
  /// Within a survey that reads cells.
  bool surveyed = false;
  std::size_t names = 0;
  /// The last line of each construct that is open.
  llvm::SmallVector<std::string> endings;
  std::string text;
};

} // namespace

std::string emit(const Program& program) {
  return withSupport(program, Emitter(program).run());
}

} // namespace bfaot::c
