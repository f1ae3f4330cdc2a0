// What both back ends need to know to count the steps of --max-steps.
#pragma once

#include "ir/walk.h"

namespace bfaot::backend {

/// A shuttle scans out to name places within places, and may then leave the trip to the plain code,
/// which scans again. So that the two never cost more than the source's scans, a program with a
/// shuttle takes a step for every second trip of a scan.
inline unsigned scanTripsPerStep(const ir::Program& program) {
  bool hasShuttle = false;
  if (program.machine.maxSteps)
    ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) {
      if (const auto* place = stmt.as<ir::Place>(); place != nullptr && !hasShuttle)
        ir::forEachStmt(place->body, [&](const ir::Stmt& inner) {
          hasShuttle = hasShuttle || inner.is<ir::Place>();
        });
    });
  return hasShuttle ? 2 : 1;
}

} // namespace bfaot::backend
