// Cuts a program into functions and groups them into modules.
//
// LLVM's time grows faster than the size of a function, so small functions keep it linear. Only a
// fixed amount of code gets LLVM's full effort; the rest takes the quick path.
#pragma once

#include "ir/program.h"
#include "ir/scope.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

#include <climits>

namespace bfaot::backend {

enum class Effort : std::uint8_t { Quick, Full };

/// Consecutive statements that become one function, which takes the pointer and returns it.
struct Piece {
  llvm::ArrayRef<ir::Stmt> statements;
  /// Not counting the pieces that it calls.
  std::size_t weight = 0;
  /// How much it runs, as measured or else guessed; 0 for code that runs once or rarely.
  unsigned heat = 0;
  Effort effort = Effort::Quick;
  /// An earlier piece with the same code, whose function serves for this one too.
  std::optional<std::size_t> twinOf = std::nullopt;

  ir::Position start() const {
    return statements.empty() ? ir::Position{} : statements.front().span.first;
  }
};

/// Pieces that are compiled together, with the same effort.
struct Unit {
  Effort effort;
  std::vector<std::size_t> pieces = {};
  std::size_t weight = 0;
};

class Partition {
public:
  /// The piece that holds the program's body.
  static constexpr std::size_t root = 0;

  /// No piece holds loops that nest deeper than `deepestNest`. Twins have no source positions of
  /// their own.
  Partition(const ir::Program& program, unsigned level, unsigned deepestNest = UINT_MAX,
            bool joinsTwins = false, bool namesFaults = true, bool runsOnce = false);

  llvm::ArrayRef<Piece> pieces() const { return allPieces; }
  std::size_t pieceOfRoutine(std::size_t routine) const { return routinePieces[routine]; }
  std::string functionName(std::size_t piece) const;
  /// All pieces but twins, the slowest to compile first. They never depend on the number of jobs.
  std::vector<Unit> units() const;
  /// The piece that starts at this statement and is called from `caller`, if there is one.
  std::optional<std::size_t> calledAt(const ir::Stmt& stmt, std::size_t caller) const;

private:
  struct Remainder {
    std::size_t weight = 0;
    unsigned heat = 0;
    /// The depth of the outermost statement whose names or arms it needs.
    unsigned needs = UINT_MAX;
    /// How deep its loops nest.
    unsigned nest = 0;

    void add(const Remainder& more);
  };

  struct Site {
    /// In statements of any kind.
    unsigned depth = 0;
    unsigned loopDepth = 0;
    unsigned dispatchDepth = 0;
    /// A guess at the logarithm of how often it runs.
    int frequency = 0;
    bool isArm = false;
    unsigned measuredHeat = 0;
    bool rare = false;
    /// The loop depth of the guard that makes it so.
    unsigned rareFrom = 0;

    unsigned heat() const;
  };

  Remainder cutBlock(llvm::ArrayRef<ir::Stmt> block, Site site, std::size_t mostKept);
  Remainder cutInside(const ir::Stmt& stmt, Site site);
  void cutRoutines(const ir::Routines& routines);
  unsigned needsOf(const ir::Stmt& stmt, Site site) const;
  void joinTwins(ir::Width width);
  void chooseEfforts(unsigned level, bool isInstrumented, bool runsOnce);
  /// Goes inside a statement only if `visit` says so, and never into another piece.
  void forEachOwnStmt(std::size_t piece, llvm::ArrayRef<ir::Stmt> block,
                      llvm::function_ref<bool(const ir::Stmt&)> visit) const;
  void outlineIdioms(ir::Width width);

  unsigned deepestNest;
  bool namesFaults;
  std::vector<Piece> allPieces;
  std::vector<std::size_t> routinePieces;
  llvm::DenseMap<const ir::Stmt*, std::size_t> pieceStartingAt;
  /// Light statements that branch, and need no name or arm from outside.
  llvm::DenseSet<const ir::Stmt*> possibleIdioms;
  /// The depths at which names are given.
  ir::Scope<unsigned> locals;
  ir::Scope<unsigned> places;
};

} // namespace bfaot::backend
