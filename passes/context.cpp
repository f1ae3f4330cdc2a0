#include "passes/context.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

void Context::loopBecame(ir::Span span, llvm::function_ref<std::string()> describe) {
  countRewrite();
  // What passes make of a plain loop that only stands by is not what the loop became.
  if (!keepsHistory || history[span.first].standsBy)
    return;
  std::vector<std::string>& became = history[span.first].became;
  if (std::string description = describe(); !llvm::is_contained(became, description))
    became.push_back(std::move(description));
}

void Context::loopBecame(ir::Span span, const char* description) {
  loopBecame(span, [&] { return std::string(description); });
}

void Context::loopSuperseded(ir::Span span, const char* description) {
  countRewrite();
  if (!keepsHistory)
    return;
  LoopHistory& loop = history[span.first];
  if (!llvm::is_contained(loop.became, description))
    loop.became.emplace_back(description);
  loop.standsBy = true;
}

void Context::loopRemoved(ir::Span span, const char* reason) {
  countRewrite();
  if (keepsHistory)
    history[span.first].removal = reason;
}

void Context::loopIsHot(ir::Span span) {
  if (keepsHistory)
    history[span.first].isHot = true;
}

} // namespace bfaot::passes
