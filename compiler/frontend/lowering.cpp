#include "compiler/frontend/lowering.h"

#include "compiler/frontend/initial_tape.h"
#include "compiler/frontend/ir_builder.h"
#include "compiler/frontend/sharing.h"

#include <fmt/core.h>

namespace bfaot::frontend {
namespace {

/// Checks and tallies name their own position.
bool sharesCode(Lexer lexer, const Options& options) {
  if (options.machine.cellCount() || options.machine.overflowIsError || options.profile)
    return false;
  std::uint64_t runs = 0;
  char last = 0;
  llvm::cantFail(lexer([&](const Command& command) {
    runs += startsRun(std::exchange(last, command.symbol), command.symbol) ? 1 : 0;
    return runs <= options.mostRunsUnshared;
  }));
  return runs > options.mostRunsUnshared;
}

llvm::Error tooLarge(const Options& options, bool isShared) {
  return llvm::createStringError(
      fmt::format("the program is over the limit of {} statements{}", options.mostStatements,
                  isShared ? ""
                           : "; repeated code counts once, but not with -g, --tape-size, "
                             "--export, --overflow=error or --profile"));
}

/// Hands commands to the builder, with a call in place of each copy.
class Splicer {
public:
  Splicer(IrBuilder& builder, llvm::ArrayRef<Copy> copies) : builder(builder), ahead(copies) {}

  void add(const Command& command) {
    if (startsRun(std::exchange(symbol, command.symbol), command.symbol)) {
      endCopies();
      for (; !ahead.empty() && ahead.front().start == runs; ahead = ahead.drop_front()) {
        open.emplace_back(&ahead.front(), command.span.first);
        builder.prepareCall(command.span);
        if (ahead.front().isFirst)
          builder.beginRoutine(!ahead.front().isOnly);
      }
      ++runs;
    }
    last = command.span.last;
    if (open.empty() || open.back().first->isFirst)
      builder.add(command);
  }

  void endCopies() {
    for (; !open.empty() && open.back().first->end == runs; open.pop_back()) {
      const auto [copy, first] = open.back();
      if (copy->isFirst)
        builder.endRoutine();
      builder.call(copy->routine, copy->isLoop, {first, last});
    }
  }

private:
  IrBuilder& builder;
  llvm::ArrayRef<Copy> ahead;
  std::vector<std::pair<const Copy*, ir::Position>> open;
  std::uint32_t runs = 0;
  char symbol = 0;
  ir::Position last;
};

} // namespace

llvm::Expected<ir::Program> lowerCommands(Lexer lexer, const Options& options) {
  if (options.onCommand)
    llvm::cantFail(lexer([&](const Command& command) {
      options.onCommand(command);
      return true;
    }));
  std::uint64_t commandsDone = 0;
  const auto rest = [&](CommandSink sink) {
    std::uint64_t seen = 0;
    return lexer([&](const Command& command) {
      return (command.symbol == '#' && !options.debugHash) || ++seen <= commandsDone ||
             sink(command);
    });
  };
  InitialTape initial;
  std::optional<std::vector<Copy>> copies(std::in_place);
  const bool isShared = sharesCode(rest, options);
  if (isShared) {
    initial = findInitialTape(rest, options.machine.width, options.mostRunsUnshared);
    commandsDone = initial.commands;
    copies = findCopies(rest, options.mostStatements);
  }
  if (!copies)
    return tooLarge(options, isShared);

  IrBuilder builder(options, std::move(initial.code));
  Splicer splicer(builder, *copies);
  llvm::cantFail(rest([&](const Command& command) {
    splicer.add(command);
    return builder.statements() <= options.mostStatements;
  }));
  if (builder.statements() > options.mostStatements)
    return tooLarge(options, isShared);
  splicer.endCopies();
  return builder.finish();
}

} // namespace bfaot::frontend
