#include "compiler/page/page.h"

#include "compiler/frontend/cursor.h"
#include "compiler/page/code_listing.h"
#include "compiler/page/document.h"
#include "compiler/page/ir_listing.h"
#include "ir/stepper.h"
#include "ir/text/printer.h"
#include "ir/walk.h"
#include "passes/budgets.h"

#include <llvm/ADT/MapVector.h>

namespace bfaot::page {
namespace {

using llvm::json::Array;
using llvm::json::Object;

constexpr std::size_t mostSourceBytes = 10'000'000;
constexpr std::size_t mostLoops = 200'000;
/// A listing is made on one thread, and that of a heavier program would not fit its pane anyway.
constexpr std::size_t heaviestListed = 300'000;

/// With one code point for each column that the front end counts, and a line feed for each line.
Object sourceToJson(std::string_view source) {
  std::string text;
  frontend::Cursor cursor(source);
  for (; !cursor.atEnd() && text.size() < mostSourceBytes &&
         cursor.position().line <= Listing::mostLinesOfPane;
       cursor.advance()) {
    std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
    char* end = bytes.data();
    llvm::ConvertCodePointToUTF8(cursor.atLineEnd() ? '\n' : cursor.code(), end);
    text.append(bytes.data(), end);
  }
  return Object{{"text", std::move(text)}, {"bytesLeftOut", cursor.rest().size()}};
}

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

} // namespace

Page::Page(const frontend::Source& source, frontend::Language language, const ir::Program& parsed)
    : latestIr(ir::toString(parsed)) {
  data["name"] = validUtf8(source.name);
  data["sharesCode"] = !parsed.routines().empty();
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
      const Difference difference = compareIr(before, latestIr);
      pass["difference"] = difference.listing.toJson();
      pass["linesRemoved"] = difference.linesRemoved;
      pass["linesAdded"] = difference.linesAdded;
    }
  }
  passList.push_back(std::move(pass));
}

void Page::addRemarks(llvm::ArrayRef<passes::Remark> remarks) {
  Array loops;
  for (const passes::Remark& remark : remarks.take_front(mostLoops))
    if (remark.span.known())
      loops.push_back(Object{{"span", spanToJson(remark.span)},
                             {"fate", nameOf(remark.fate)},
                             {"remark", remark.text}});
  data["loopsLeftOut"] = remarks.size() - loops.size();
  data["loops"] = std::move(loops);
}

void Page::addTrialRun(const ir::Program& optimized, std::string_view input) {
  llvm::MapVector<const ir::Stmt*, std::uint64_t> steps;
  ir::Stepper run(optimized, input);
  do {
    if (const ir::Stmt* next = run.upcoming())
      ++steps[next];
  } while (run.step() == ir::Stepper::Status::Running &&
           run.steps() < passes::budgets::trainingSteps);

  Array statements;
  for (const auto& [stmt, count] : steps) {
    ir::Span origin = stmt->span;
    ir::forEachBlock(*stmt, [&](const ir::Block&) { origin.last = origin.first; });
    if (!stmt->is<ir::Heat>())
      statements.push_back(Array{count, spanToJson(origin)});
  }
  data["trialRun"] = std::move(statements);
}

llvm::Expected<std::string> Page::finish(const ir::Program& optimized,
                                         const backend::CodegenOptions& options) {
  data["target"] = std::string(options.target->name);
  data["level"] = options.level;
  data["passes"] = std::move(passList);
  data["ir"] = listIr(ir::toString(optimized)).toJson();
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
