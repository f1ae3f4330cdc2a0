// The signal handlers of bfaot-bench.
#include "bench/system/job_control.h"

#include <llvm/Support/SaveAndRestore.h>

#include <cerrno>
#include <csignal>

namespace bfaot::bench {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<bool> interrupted = false;
std::atomic<unsigned> continuations = 0;
std::atomic<pid_t> currentGroup = 0;

void signalJob(int number) {
  if (const pid_t group = currentGroup; group != 0)
    kill(-group, number);
}

void suspend(int number) {
  const llvm::SaveAndRestore keptErrno(errno);
  signalJob(SIGSTOP);
  sigset_t own;
  sigemptyset(&own);
  sigaddset(&own, number);
  std::signal(number, SIG_DFL);
  pthread_sigmask(SIG_UNBLOCK, &own, nullptr);
  raise(number);
  std::signal(number, suspend);
  signalJob(SIGCONT);
}

bool isIgnored(int number) {
  struct sigaction action = {};
  return sigaction(number, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

/// Without SA_RESTART, so that it also ends a wait for the reader of a FIFO.
void interruptOn(int number) {
  struct sigaction action = {};
  action.sa_handler = [](int) { interrupted = true; };
  sigaction(number, &action, nullptr);
}

} // namespace

const std::atomic<bool>& takeOverSignals() {
  interruptOn(SIGINT);
  interruptOn(SIGTERM);
  // What nohup ignores stays ignored.
  for (const int number : {SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU})
    if (!isIgnored(number))
      interruptOn(number);
  if (!isIgnored(SIGTSTP))
    std::signal(SIGTSTP, suspend);
  std::signal(SIGCONT, [](int) { ++continuations; });
  return interrupted;
}

Job::Job() : continuationsAtStart(continuations) {}

Job::~Job() {
  currentGroup = 0;
}

void Job::setGroup(pid_t group) {
  currentGroup = group;
}

bool Job::wasSuspended() const {
  return continuations != continuationsAtStart;
}

} // namespace bfaot::bench
