#include "passes/analysis/lanes.h"

#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

#include <numeric>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Beyond every tape. Larger bounds count as infinite, so no sum overflows.
constexpr Offset largestFinite = Offset{1} << 50;

Offset modulo(Offset value, Offset stride) {
  const Offset rest = value % stride;
  return rest < 0 ? rest + stride : rest;
}

/// A single cell is a run too.
constexpr auto laneOf = [](const Offsets& part) {
  return part.stride() > 1 ? std::pair(part.stride(), part.phase())
                           : std::pair(Offset{1}, Offset{0});
};

constexpr auto orderOf = [](const Offsets& part) { return std::pair(laneOf(part), part.low()); };

/// Most come as a list that is in order, and a few more.
void putInOrder(std::vector<Offsets>& parts) {
  const auto rest = std::ranges::is_sorted_until(parts, {}, orderOf);
  if (rest == parts.end())
    return;
  std::ranges::sort(rest, parts.end(), {}, orderOf);
  std::vector<Offsets> all;
  all.reserve(parts.size());
  std::ranges::merge(parts.begin(), rest, rest, parts.end(), std::back_inserter(all), {}, orderOf,
                     orderOf);
  parts = std::move(all);
}

/// The lanes of one stride that together leave next to nothing free, as one run.
std::optional<Offsets> asRun(llvm::ArrayRef<Offsets> lanes) {
  const Offset stride = lanes.front().stride();
  if (stride <= 1 || std::ssize(lanes) < stride || lanes[stride - 1].stride() != stride)
    return std::nullopt;
  Offsets run = lanes.front();
  for (const Offsets& lane : lanes.take_front(stride))
    run = run.joined(lane);
  const auto isInfinite = [](Offset bound) { return std::abs(bound) == Offsets::infinity; };
  return llvm::all_of(lanes.take_front(stride),
                      [&](const Offsets& lane) {
                        return isInfinite(lane.low()) == isInfinite(run.low()) &&
                               isInfinite(lane.high()) == isInfinite(run.high());
                      }) &&
                 (isInfinite(run.low()) || isInfinite(run.high()))
             ? std::optional(run)
             : std::nullopt;
}

/// Joins the runs across all but the widest gaps, which keeps the space between records.
void joinNearestRuns(std::vector<Offsets>& parts) {
  const auto runs =
      llvm::ArrayRef(parts).take_while([](const Offsets& part) { return part.stride() <= 1; });
  if (runs.size() <= budgets::runsListed)
    return;
  std::vector<Offset> gaps;
  for (std::size_t i = 1; i < runs.size(); ++i)
    gaps.push_back(runs[i].low() - runs[i - 1].high());
  std::ranges::sort(gaps, std::greater());
  std::vector<Offsets> kept = {runs.front()};
  for (const Offsets& run : runs.drop_front()) {
    if (run.low() - kept.back().high() > gaps[budgets::runsListed / 2])
      kept.push_back(run);
    else
      kept.back() = {kept.back().low(), run.high(), 1, 0};
  }
  llvm::append_range(kept, llvm::ArrayRef(parts).drop_front(runs.size()));
  parts = std::move(kept);
}

} // namespace

Offsets::Offsets(Offset low, Offset high, Offset stride, Offset phase)
    : lowest(low), highest(high), step(std::abs(stride)), residue(phase) {
  if (low == high && std::abs(low) <= largestFinite) {
    step = 0;
    residue = low;
    return;
  }
  if (low > largestFinite || high < -largestFinite) {
    *this = any();
    return;
  }
  residue = modulo(phase, step);
  lowest = low < -largestFinite ? -infinity : low + modulo(residue - low, step);
  highest = high > largestFinite ? infinity : high - modulo(high - residue, step);
  if (lowest == highest)
    *this = Offsets(lowest);
}

bool Offsets::contains(Offset offset) const {
  return lowest <= offset && offset <= highest && (step <= 1 || modulo(offset, step) == residue);
}

bool Offsets::meets(const Offsets& other) const {
  const Offset low = std::max(lowest, other.lowest);
  const Offset high = std::min(highest, other.highest);
  const auto hasOneThere = [&](const Offsets& each) {
    return each.step == 0 || modulo(each.residue - low, each.step) <= high - low;
  };
  return low <= high && hasOneThere(*this) && hasOneThere(other) && (*this - other).contains(0);
}

Offsets Offsets::operator+(const Offsets& other) const {
  if (step == 0 && other.step == 0)
    return lowest + other.lowest;
  return {lowest + other.lowest, highest + other.highest, std::gcd(step, other.step),
          residue + other.residue};
}

Offsets Offsets::repeated(Value most) const {
  const auto times = [&](Offset bound) -> Offset {
    if (bound == 0)
      return 0;
    return most > static_cast<Value>(infinity / bound) ? infinity
                                                       : bound * static_cast<Offset>(most);
  };
  return {-times(std::max<Offset>(-lowest, 0)), times(std::max<Offset>(highest, 0)),
          std::gcd(step, residue), 0};
}

Offsets Offsets::joined(const Offsets& other) const {
  return {std::min(lowest, other.lowest), std::max(highest, other.highest),
          std::gcd(std::gcd(step, other.step), residue - other.residue), residue};
}

Offsets Offsets::widened(const Offsets& other) const {
  const Offsets both = joined(other);
  return {both.lowest < lowest ? -infinity : lowest, both.highest > highest ? infinity : highest,
          both.step, both.residue};
}

Lanes Lanes::all() {
  // Without an owner, copies on several threads have no count to fight over.
  static const std::vector<Offsets> everything = {Offsets::any()};
  Lanes lanes;
  lanes.list = {std::shared_ptr<void>(), &everything};
  return lanes;
}

Lanes::Lanes(std::vector<Offsets> parts) {
  putInOrder(parts);
  std::vector<Offsets> merged;
  merged.reserve(parts.size());
  for (const Offsets& part : parts) {
    if (merged.empty() || laneOf(merged.back()) != laneOf(part) ||
        (part.stride() <= 1 && part.low() > merged.back().high() + 1))
      merged.push_back(part);
    else
      merged.back() = merged.back().joined(part);
  }
  for (auto lane = merged.begin(); lane != merged.end(); ++lane) {
    if (const std::optional<Offsets> run =
            asRun(llvm::ArrayRef(merged).drop_front(lane - merged.begin()))) {
      const Offset stride = lane->stride();
      *merged.erase(lane, lane + stride - 1) = *run;
      *this = Lanes(std::move(merged));
      return;
    }
  }
  joinNearestRuns(merged);
  if (merged.size() > budgets::lanesListed || std::ranges::any_of(merged, &Offsets::isAny))
    *this = all();
  else if (!merged.empty())
    list = std::make_shared<const std::vector<Offsets>>(std::move(merged));
}

bool Lanes::covers(const Offsets& cells) const {
  if (isAll())
    return true;
  for (llvm::ArrayRef<Offsets> rest = parts(); !rest.empty();) {
    const Offset stride = laneOf(rest.front()).first;
    const auto hasStride = [&](const Offsets& part) { return part.stride() <= stride; };
    const llvm::ArrayRef<Offsets> lanes =
        hasStride(rest.back())
            ? rest
            : llvm::ArrayRef(rest.begin(), llvm::partition_point(rest, hasStride));
    rest = rest.drop_front(lanes.size());
    // Runs are in the order of their cells, and lanes in that of their phases.
    const Offset key = stride == 1 ? cells.low() : modulo(cells.phase(), stride);
    const Offsets* after = llvm::partition_point(lanes, [&](const Offsets& part) {
      return (stride == 1 ? part.low() : part.phase()) <= key;
    });
    if (after != lanes.begin() && after[-1].low() <= cells.low() &&
        cells.high() <= after[-1].high() &&
        (stride == 1 || (after[-1].phase() == key && cells.stride() % stride == 0)))
      return true;
  }
  return false;
}

bool Lanes::meets(const Offsets& cells) const {
  return llvm::any_of(parts(), [&](const Offsets& part) { return part.meets(cells); });
}

bool Lanes::add(llvm::ArrayRef<Offsets> more) {
  if (isAll())
    return false;
  std::vector<Offsets> both;
  llvm::copy_if(more, std::back_inserter(both), [&](const Offsets& part) { return !covers(part); });
  if (both.empty())
    return false;
  both.insert(both.begin(), parts().begin(), parts().end());
  *this = Lanes(std::move(both));
  return true;
}

Lanes Lanes::operator+(const Offsets& distances) const {
  if (empty() || isAll() || distances.only() == 0)
    return *this;
  std::vector<Offsets> sums;
  sums.reserve(parts().size());
  for (const Offsets& part : parts()) {
    // A part that is shorter than the stride leaves some lanes free.
    if (part.stride() > 0 && part.high() - part.low() < distances.stride() &&
        part.high() - part.low() < static_cast<Offset>(budgets::lanesListed))
      for (Offset cell = part.low(); cell <= part.high(); cell += part.stride())
        sums.push_back(distances + cell);
    else
      sums.push_back(distances + part);
  }
  return Lanes(std::move(sums));
}

} // namespace bfaot::passes
