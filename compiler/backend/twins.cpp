// Equal means equal as IR text, which says all that a statement does.
#include "compiler/backend/twins.h"

#include "ir/text/printer.h"
#include "ir/walk.h"

#include <llvm/Support/xxhash.h>

namespace bfaot::backend {
namespace {

/// Code is read again with each piece around it, so this keeps the time linear.
constexpr std::size_t heaviestTwin = 2000;

/// Nothing for code that reports its position in the source, which no other code shares.
std::optional<std::size_t> fingerprintOf(llvm::ArrayRef<ir::Stmt> code, bool namesFaults) {
  llvm::SmallVector<std::uint64_t, 256> parts;
  bool reportsPosition = false;
  ir::forEachStmt(code, [&](const ir::Stmt& stmt) {
    reportsPosition |=
        stmt.is<ir::Dump>() || (namesFaults && (stmt.is<ir::Check>() || stmt.is<ir::Overflow>()));
    parts.push_back(stmt.node.index());
    if (const auto* move = stmt.as<ir::Move>())
      parts.push_back(move->distance);
    else if (const auto* call = stmt.as<ir::Call>())
      parts.push_back(call->routine);
    ir::forEachPart(
        stmt, [&](ir::Offset offset) { parts.push_back(offset); },
        [&](const ir::Expr& expr) { parts.push_back(expr.hash()); }, ir::skipPart);
  });
  if (reportsPosition)
    return std::nullopt;
  return llvm::xxh3_64bits(
      {reinterpret_cast<const std::uint8_t*>(parts.data()), parts.size_in_bytes()});
}

} // namespace

std::size_t TwinFinder::originalOf(llvm::ArrayRef<ir::Stmt> code, std::size_t number) {
  if (ir::weight(code, heaviestTwin) >= heaviestTwin)
    return number;
  const std::optional<std::size_t> fingerprint = fingerprintOf(code, namesFaults);
  if (!fingerprint)
    return number;
  const auto [entry, isNew] = byFingerprint.try_emplace(*fingerprint, Original{code, number});
  if (isNew)
    return number;
  Original& original = entry->second;
  if (original.text.empty())
    original.text = ir::toString(original.code.vec(), width);
  return ir::toString(code.vec(), width) == original.text ? original.number : number;
}

} // namespace bfaot::backend
