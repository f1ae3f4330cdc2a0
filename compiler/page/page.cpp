#include "compiler/page/page.h"

#include "compiler/page/code_listing.h"
#include "compiler/page/document.h"
#include "compiler/page/ir_listing.h"
#include "compiler/page/source_text.h"
#include "ir/stepper.h"
#include "ir/text/printer.h"
#include "ir/walk.h"

#include <llvm/ADT/MapVector.h>

namespace bfaot::page {
namespace {

using llvm::json::Array;
using llvm::json::Object;

constexpr std::size_t mostLoops = 200'000;
/// A listing is made on one thread, and that of a heavier program would not fit its pane anyway.
constexpr std::size_t heaviestListed = 300'000;

const char* nameOf(passes::Remark::Fate fate) {
  switch (fate) {
  case passes::Remark::Fate::Solved:
    return "solved";
  case passes::Remark::Fate::Improved:
    return "improved";
  case passes::Remark::Fate::Stays:
    return "stays";
  case passes::Remark::Fate::Removed:
    break;
  }
  return "removed";
}

/// In steps: about half a second.
constexpr std::uint64_t longestTrialRun = 50'000'000;

bool repeats(const ir::Stmt& stmt) {
  return stmt.is<ir::Loop>() || stmt.is<ir::Scan>() || stmt.is<ir::Repeat>();
}

/// Joins the spans that have no whole loop between them. The result touches the same loops.
Array condensed(std::vector<ir::Span> spans, llvm::ArrayRef<ir::Span> loops) {
  std::ranges::sort(spans, {}, &ir::Span::first);
  Array result;
  ir::Span joined;
  for (const ir::Span& span : spans) {
    bool isApart = false;
    for (; !loops.empty() && loops.front().first < span.first; loops = loops.drop_front())
      isApart |= joined.last < loops.front().first && loops.front().last < span.first;
    if (isApart && joined.known())
      result.push_back(spanToJson(std::exchange(joined, {})));
    joined = ir::join(joined, span);
  }
  if (joined.known())
    result.push_back(spanToJson(joined));
  return result;
}

/// The spans of the assignments that compute nothing.
Array constantsOf(const ir::Program& program) {
  Array spans;
  const auto isConstant = [](const ir::Store& store) { return store.value.isConstant(); };
  ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) {
    if (const auto* assign = stmt.as<ir::Assign>(); assign != nullptr &&
                                                    llvm::all_of(assign->stores, isConstant) &&
                                                    spans.size() < Listing::mostLinesOfPane)
      spans.push_back(spanToJson(stmt.span));
  });
  return spans;
}

} // namespace

Page::Page(const frontend::Source& source, frontend::Language language, const ir::Program& parsed,
           const frontend::SourceLoops& loops)
    : loops(loops), latestIr(ir::toString(parsed)) {
  ir::forEachStmt(parsed.body, [&](const ir::Stmt& stmt) {
    if (stmt.is<ir::Loop>())
      loopsWithCode.push_back(stmt.span);
  });
  std::ranges::sort(loopsWithCode, {}, &ir::Span::first);
  data["name"] = validUtf8(source.name);
  // The spans in IR text are places in another file.
  if (language == frontend::Language::Ir)
    data["sourceIr"] = listIr(source.text).toJson();
  else
    data["source"] = sourceToJson(source.text);
}

void Page::addPass(const passes::PassReport& report, const ir::Program& program) {
  Object pass{{"name", std::string(report.pass->name)},
              {"summary", std::string(report.pass->summary)}};
  if (report.rewrites > 0) {
    const std::string before = std::exchange(latestIr, ir::toString(program));
    if (before != latestIr) {
      Difference difference = compareIr(before, latestIr);
      pass["difference"] = difference.listing.toJson();
      pass["changed"] = condensed(std::move(difference.changed), loopsWithCode);
      pass["linesRemoved"] = difference.linesRemoved;
      pass["linesAdded"] = difference.linesAdded;
    }
  }
  passList.push_back(std::move(pass));
}

void Page::addRemarks(llvm::ArrayRef<passes::Remark> remarks) {
  Array list;
  std::size_t count = 0;
  for (const passes::Remark& remark : remarks)
    if (remark.span.known() && ++count <= mostLoops)
      list.push_back(Object{{"span", spanToJson(remark.span)},
                            {"fate", nameOf(remark.fate)},
                            {"remark", remark.text}});
  for (const auto& [number, loop] : llvm::enumerate(loops.all()))
    if (loop.original != number && ++count <= mostLoops)
      list.push_back(Object{{"span", spanToJson(loop.span)},
                            {"original", spanToJson(loops.all()[loop.original].span)}});
  data["loopsLeftOut"] = count - list.size();
  data["loops"] = std::move(list);
}

void Page::addTrialRun(const ir::Program& optimized, std::string_view input) {
  llvm::MapVector<const ir::Stmt*, std::uint64_t> steps;
  ir::Stepper run(optimized, input);
  do {
    if (const ir::Stmt* next = run.upcoming())
      ++steps[next];
  } while (run.step() == ir::Stepper::Status::Running && run.steps() < longestTrialRun);

  Array statements;
  for (const auto& [stmt, count] : steps)
    if (!stmt->is<ir::Heat>())
      statements.push_back(Array{count, spanToJson(stmt->span), repeats(*stmt)});
  data["trialRun"] = std::move(statements);
}

llvm::Expected<std::string> Page::finish(const ir::Program& optimized,
                                         const backend::CodegenOptions& options) {
  data["target"] = std::string(options.target->name);
  data["level"] = options.level;
  data["passes"] = std::move(passList);
  data["ir"] = listIr(ir::toString(optimized)).toJson();
  data["constants"] = constantsOf(optimized);
  if (ir::weight(optimized.body, heaviestListed) < heaviestListed) {
    llvm::Expected<CodeListings> code = listCode(optimized, options);
    if (!code)
      return code.takeError();
    data["llvm"] = code->llvmIr.toJson();
    data["asm"] = code->assembly.toJson();
  }
  return documentWith(std::move(data));
}

} // namespace bfaot::page
