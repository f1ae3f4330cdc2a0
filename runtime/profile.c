/* The report that a program compiled with --profile gives as it ends. */
#include "runtime/message.h"
#include "runtime/tape.h"

enum { MaxRows = 20, MinCountWidth = 9, ShareWidth = 8 };

/* The hottest loops, hottest first; of equals, the one that comes first in the source. */
struct Ranking {
  size_t count;
  /* With a spare place for the loop that drops out. */
  size_t loops[MaxRows + 1];
  size_t loopsReached;
  /* Not an integer, since closed forms can count more trips than 64 bits add up. */
  double allTrips;
};

static struct Ranking rankLoops(const struct bfaot_profile* profile) {
  struct Ranking ranking = {0};
  for (size_t loop = 0; loop < profile->loop_count; ++loop) {
    const struct bfaot_loop_counts counts = profile->counts[loop];
    if (counts.trips == 0)
      continue;
    ranking.allTrips += (double)counts.trips;
    ++ranking.loopsReached;
    size_t place = ranking.count;
    for (; place > 0 && profile->counts[ranking.loops[place - 1]].trips < counts.trips; --place)
      ranking.loops[place] = ranking.loops[place - 1];
    ranking.loops[place] = loop;
    if (ranking.count < MaxRows)
      ++ranking.count;
  }
  return ranking;
}

static int larger(int a, int b) {
  return a > b ? a : b;
}

static int positionWidth(const struct bfaot_loop_site* site) {
  return digitCount(site->line) + 1 + digitCount(site->column);
}

static void sayShare(struct Message* message, double share) {
  const uint64_t permille = (uint64_t)(share * 1000 + 0.5);
  sayUnsigned(message, permille / 10, ShareWidth - 3);
  sayText(message, ".");
  sayUnsigned(message, permille % 10, 0);
  sayText(message, "%");
}

static void sayTable(struct Message* message, const struct bfaot_profile* profile,
                     const struct Ranking* ranking) {
  int nameWidth = 1;
  for (const char* byte = bfaot_program.source_name; *byte; ++byte)
    nameWidth += (*byte & 0xC0) != 0x80; /* Counts characters of UTF-8, not bytes. */
  int placeWidth = 8;
  int countWidth = MinCountWidth;
  for (size_t row = 0; row < ranking->count; ++row) {
    const size_t loop = ranking->loops[row];
    placeWidth = larger(placeWidth, nameWidth + positionWidth(&profile->sites[loop]));
    countWidth = larger(countWidth, 2 + digitCount(profile->counts[loop].entries));
    countWidth = larger(countWidth, 2 + digitCount(profile->counts[loop].trips));
  }

  sayText(message, "position");
  saySpaces(message, placeWidth - 8 + countWidth - 7);
  sayText(message, "entries");
  saySpaces(message, countWidth - 5);
  sayText(message, "trips   share  source");
  endLine(message);
  for (size_t row = 0; row < ranking->count; ++row) {
    const struct bfaot_loop_site* site = &profile->sites[ranking->loops[row]];
    const struct bfaot_loop_counts* counts = &profile->counts[ranking->loops[row]];
    sayPosition(message, site->line, site->column);
    saySpaces(message, placeWidth - nameWidth - positionWidth(site));
    sayUnsigned(message, counts->entries, countWidth);
    sayUnsigned(message, counts->trips, countWidth);
    sayShare(message, (double)counts->trips / ranking->allTrips);
    sayText(message, "  ");
    sayText(message, site->text);
    endLine(message);
  }
}

void bfaot_report_profile(const struct bfaot_profile* profile) {
  const struct Ranking ranking = rankLoops(profile);
  struct Message message = {0};
  sayText(&message, "profile: ");
  sayUnsigned(&message, ranking.loopsReached, 0);
  sayText(&message, " of ");
  sayUnsigned(&message, profile->loop_count, 0);
  sayText(&message, profile->loop_count == 1 ? " loop ran" : " loops ran");
  endLine(&message);
  if (ranking.count > 0)
    sayTable(&message, profile, &ranking);

  sayText(&message, "tape used: ");
  if (profile->lowest <= profile->highest)
    sayCells(&message, profile->lowest, profile->highest);
  else
    sayText(&message, "none");
  endLine(&message);
}
