#include "compiler/driver/proving.h"

#include "compiler/prove/prover.h"
#include "ir/located_error.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::driver {
namespace {

std::string describe(const prove::Counterexample& example) {
  using Basis = prove::Counterexample::Basis;
  if (example.basis == Basis::Text)
    return example.difference;
  std::vector<std::string> cells;
  for (const auto& [offset, value] : example.cells)
    cells.push_back(fmt::format("[{}] = {}", offset, value));
  std::string text = cells.empty() ? "on a blank tape"
                                   : fmt::format("on the tape {}, with all other cells zero,",
                                                 fmt::join(cells, ", "));
  if (example.pointer != 0)
    text += fmt::format(" where [0] is cell {},", example.pointer);
  if (!example.input.empty())
    text += fmt::format(
        " with the input bytes {},",
        fmt::join(std::vector<unsigned>(example.input.begin(), example.input.end()), " "));
  return fmt::format("{} from {}: {}", text, example.basis == Basis::Piece ? "here" : "the start",
                     example.difference);
}

} // namespace

Proving::Proving(const ir::Program& program, const Options& options)
    : options(options), sourceName(program.sourceName) {}

Proving::~Proving() = default;

llvm::Expected<std::unique_ptr<Proving>> Proving::start(const ir::Program& program,
                                                        const Options& options) {
  std::unique_ptr<Proving> proving(new Proving(program, options));
  if (llvm::Error error = prove::Z3::load().moveInto(proving->z3))
    return error;
  proving->prover = std::make_unique<prove::Prover>(program, *proving->z3,
                                                    prove::Budget{.evalSteps = options.evalSteps});
  return proving;
}

void Proving::check(const passes::Pass& pass, const ir::Program& program) {
  prover->check(pass.name, program,
                [&](ir::Program& other) { passes::runPipeline(other, &pass, {}); });
}

void Proving::report(Messages& messages, Console& console) const {
  std::set<std::pair<ir::Position, std::string>> undecided;
  for (const prove::Finding& finding : prover->findings)
    if (options.remarks && !finding.counterexample)
      undecided.emplace(finding.span.first, finding.pass);
  for (const auto& [position, pass] : undecided)
    messages.showBriefly(sourceName, {frontend::Severity::Remark, position,
                                      fmt::format("undecided: the rewrite by {}", pass)});
  if (!options.stats)
    return;
  constexpr std::string_view row = "{:<20}{:>8}{:>12}{:>12}\n";
  std::string text = fmt::format(row, "pass", "proved", "refuted", "undecided");
  for (const auto& [pass, score] : prover->scores)
    if (score != prove::Score())
      text += fmt::format(row, pass, score.proved, score.refuted, score.undecided);
  console.print(text);
}

llvm::Error Proving::refutations() const {
  llvm::Error errors = llvm::Error::success();
  for (const prove::Finding& finding : prover->findings)
    if (finding.counterexample)
      errors = llvm::joinErrors(
          std::move(errors),
          llvm::make_error<ir::LocatedError>(
              finding.span.first,
              fmt::format("the pass {} rewrote this code wrongly, which is a bug in bfaot",
                          finding.pass),
              describe(*finding.counterexample)));
  return errors;
}

std::string Proving::summary() const {
  const prove::Score total = prover->total();
  return fmt::format("proved {}, refuted {}, undecided {}\n", total.proved, total.refuted,
                     total.undecided);
}

} // namespace bfaot::driver
