/* The report that a program compiled with --profile=time gives as it ends. */
#include "runtime/profile/ranking.h"
#include "runtime/profile/sampler.h"
#include "runtime/profile/stacks.h"
#include "runtime/profile/timer.h"

enum { MostRows = 10, FewSamples = 100 };

static const struct TimeTables* const tables = &bfaot_time_tables;

static void sayDetail(struct Message* message, const char* label, uint32_t text) {
  if (!tables->texts[text])
    return;
  sayText(message, label);
  sayText(message, tables->texts + text);
  endLine(message);
}

static void sayRow(struct Message* message, size_t number, int placeWidth) {
  const struct TimedLoop* loop = &tables->loops[number];
  const double all = (double)tables->samples[0][SamplesInside];
  sayPosition(message, loop->line, loop->column);
  saySpaces(message, placeWidth - positionWidth(loop->line, loop->column));
  sayShare(message, (double)tables->samples[number][OwnSamples] / all);
  sayShare(message, (double)tables->samples[number][SamplesInside] / all);
  sayDetail(message, "  ", loop->excerpt);
  sayDetail(message, "    comment: ", loop->comment);
  sayDetail(message, "    remark: ", loop->remark);
}

static void sayTable(struct Message* message, const char* title, const struct Ranking* ranking) {
  const size_t rows = ranking->count < MostRows ? ranking->count : MostRows;
  if (rows == 0)
    return;
  int placeWidth = 8;
  for (size_t row = 0; row < rows; ++row) {
    const struct TimedLoop* loop = &tables->loops[ranking->rows[row].loop];
    placeWidth = larger(placeWidth, positionWidth(loop->line, loop->column));
  }
  sayText(message, title);
  sayText(message, "position");
  saySpaces(message, placeWidth - 8);
  sayText(message, "    self  inside  source");
  endLine(message);
  for (size_t row = 0; row < rows; ++row)
    sayRow(message, ranking->rows[row].loop, placeWidth);
}

static void sayTables(struct Message* message) {
  struct Ranking bySelf = {0};
  struct Ranking byInside = {0};
  for (size_t loop = 0; loop < tables->loopCount; ++loop) {
    const uint64_t* samples = tables->samples[loop];
    offerLoop(&bySelf, loop, samples[OwnSamples]);
    if (loop > 0 && samples[SamplesInside] > samples[OwnSamples])
      offerLoop(&byInside, loop, samples[SamplesInside]);
  }
  sayTable(message, "", &bySelf);
  sayTable(message, "\nouter loops, by the time inside them:\n", &byInside);
}

static struct StackTop timedLoop(uint32_t number) {
  const struct TimedLoop* loop = &tables->loops[number];
  return (struct StackTop){loop->line, loop->column, loop->parent,
                           tables->samples[number][OwnSamples]};
}

void reportSamples(void) {
  const int error = stopSampling();
  for (size_t loop = tables->loopCount; loop-- > 0;) {
    uint64_t* samples = tables->samples[loop];
    samples[SamplesInside] += samples[OwnSamples];
    if (loop > 0)
      tables->samples[tables->loops[loop].parent][SamplesInside] += samples[SamplesInside];
  }
  const uint64_t all = tables->samples[0][SamplesInside];

  struct Message message = {};
  sayText(&message, "profile: ");
  sayUnsigned(&message, all, 0);
  sayText(&message, all == 1 ? " sample in " : " samples in ");
  sayUnsigned(&message, platformNanosecondsRun() / 1000000, 0);
  sayText(&message, " ms of processor time");
  if (error) {
    sayText(&message, "; the timer did not start: ");
    sayReason(&message, error);
  } else if (all < FewSamples) {
    sayText(&message, "; a longer run would tell more");
  }
  endLine(&message);
  sayTables(&message);
  if (*tables->path)
    writeStacks(tables->path, (uint32_t)tables->loopCount, timedLoop);
}
