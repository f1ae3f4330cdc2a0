/* The report that a program compiled with --profile gives as it ends. */
#include "runtime/profile/ranking.h"
#include "runtime/tape.h"

enum { MinCountWidth = 9 };

static void sayTable(struct Message* message, const struct bfaot_profile* profile,
                     const struct Ranking* ranking, double allTrips) {
  int placeWidth = 8;
  int countWidth = MinCountWidth;
  for (size_t row = 0; row < ranking->count; ++row) {
    const size_t loop = ranking->rows[row].loop;
    const struct bfaot_loop_site* site = &profile->sites[loop];
    placeWidth = larger(placeWidth, positionWidth(site->line, site->column));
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
    const struct bfaot_loop_site* site = &profile->sites[ranking->rows[row].loop];
    const struct bfaot_loop_counts* counts = &profile->counts[ranking->rows[row].loop];
    sayPosition(message, site->line, site->column);
    saySpaces(message, placeWidth - positionWidth(site->line, site->column));
    sayUnsigned(message, counts->entries, countWidth);
    sayUnsigned(message, counts->trips, countWidth);
    sayShare(message, (double)counts->trips / allTrips);
    sayText(message, "  ");
    sayText(message, site->text);
    endLine(message);
  }
}

void bfaot_report_profile(const struct bfaot_profile* profile) {
  struct Ranking ranking = {0};
  size_t loopsReached = 0;
  /* Not an integer, since closed forms can count more trips than 64 bits add up. */
  double allTrips = 0;
  for (size_t loop = 0; loop < profile->loop_count; ++loop) {
    const uint64_t trips = profile->counts[loop].trips;
    offerLoop(&ranking, loop, trips);
    loopsReached += trips > 0;
    allTrips += (double)trips;
  }

  struct Message message = {};
  sayText(&message, "profile: ");
  sayUnsigned(&message, loopsReached, 0);
  sayText(&message, " of ");
  sayUnsigned(&message, profile->loop_count, 0);
  sayText(&message, profile->loop_count == 1 ? " loop ran" : " loops ran");
  endLine(&message);
  if (ranking.count > 0)
    sayTable(&message, profile, &ranking, allTrips);

  sayText(&message, "tape used: ");
  if (profile->lowest <= profile->highest)
    sayCells(&message, profile->lowest, profile->highest);
  else
    sayText(&message, "none");
  endLine(&message);
}
