#include "core/planning/pair_search.hpp"

#include "core/planning/attack_tally.hpp"

#include <algorithm>

namespace centipede {
namespace {

constexpr Effort pairEffort = 200'000'000;
/// Of the site's width.
constexpr double pairedRadius = 0.2;
/// Pairs fall anywhere in the site's bounds, or on its cameras; and its width is taken the longer
/// way, or from east to west.
constexpr std::size_t kindsOfPair = 4;
constexpr std::size_t pairsOfEachKind = 768;
constexpr std::array shareOfRadiusKept{1.0, 0.98, 0.96, 0.94, 0.92};

using Losses = std::array<std::size_t, kindsOfPair>;

/// The same seed gives the same pairs.
AttackTally tallyPairs(const Draft& draft, SeededRandom random) {
    AttackTally tally(draft, kindsOfPair * pairsOfEachKind);
    const std::span<const Point> points = draft.points();
    const auto [west, east] = std::ranges::minmax(points, {}, &Point::x);
    const auto [south, north] = std::ranges::minmax(points, {}, &Point::y);
    for (std::size_t pair = 0; pair < kindsOfPair * pairsOfEachKind; ++pair) {
        const std::size_t kind = pair / pairsOfEachKind;
        const auto draw = [&]() -> Point {
            return kind % 2 == 0
                       ? points[random.below(points.size())]
                       : Point{random.between(west.x, east.x), random.between(south.y, north.y)};
        };
        const Point a = draw();
        const Point b = draw();
        const double radius =
            pairedRadius * std::max(east.x - west.x, kind < 2 ? north.y - south.y : 0);
        tally.add([&](Point node) {
            return std::min(squaredDistance(node, a), squaredDistance(node, b)) <= radius * radius;
        });
    }
    for (std::size_t camera = 0; camera < draft.size(); ++camera) {
        tally.refresh(camera);
    }
    return tally;
}

Losses lossesOf(const AttackTally& tally, std::size_t cameras) {
    Losses losses{};
    for (std::size_t camera = 0; camera < cameras; ++camera) {
        for (std::size_t kind = 0; kind < kindsOfPair; ++kind) {
            losses.at(kind) +=
                tally.losses(camera, kind * pairsOfEachKind, (kind + 1) * pairsOfEachKind);
        }
    }
    return losses;
}

/// Takes every move that loses less and keeps the radius.
Status descend(Draft& draft, AttackTally& tally, double safeRadiusM, SeededRandom& random,
               const Progress& progress) {
    const Effort allowed = effortFor(draft.size(), pairEffort);
    Effort spent = 0;
    const auto keepsRadius = [&](const Change& change) {
        spent += effortOfMeasuring(draft.code());
        return weakestSpotAfter(draft, change).radius >= safeRadiusM - 1e-6;
    };
    for (std::size_t tries = 0; spent < allowed; ++tries) {
        if (tries % 100'000 == 0) {
            CENTIPEDE_CHECK(
                progress.step("Guarding against two attacks", spent * 100 / allowed, 100));
        }
        spent += tally.effortOfMove();
        const Move move = proposeMove(draft, random.below(draft.size()), random);
        int more = 0;
        for (const Change& change : move.all()) {
            more += tally.lossChange(change.camera, change.from, change.to);
        }
        if (more < 0 && std::ranges::all_of(move.all(), keepsRadius)) {
            applyMove(draft, move);
            for (const Change& change : move.all()) {
                tally.refresh(change.camera);
                spent += tally.effortOfRefresh();
            }
        }
    }
    return {};
}

} // namespace

Status resistPairedAttacks(Draft& draft, double safeRadiusM, const Draft& reference,
                           SeededRandom& random, const Progress& progress) {
    const SeededRandom pairs(random.next());
    const Losses toBeat = lossesOf(tallyPairs(reference, pairs), draft.size());
    AttackTally tally = tallyPairs(draft, pairs);
    Losses now = lossesOf(tally, draft.size());
    for (const double share : shareOfRadiusKept) {
        CENTIPEDE_CHECK(descend(draft, tally, share * safeRadiusM, random, progress));
        const Losses before = std::exchange(now, lossesOf(tally, draft.size()));
        bool enough = true;
        for (std::size_t kind = 0; kind < kindsOfPair; ++kind) {
            // The search fits these very pairs, so it must win by a margin to win on others. Where
            // it gains less than that margin, it has not fitted them either.
            const std::size_t margin =
                std::min(toBeat.at(kind), draft.size() * pairsOfEachKind - toBeat.at(kind)) / 25;
            const bool stalled = now.at(kind) + margin > before.at(kind);
            enough = enough && now.at(kind) + (stalled ? 0 : margin) <= toBeat.at(kind);
        }
        if (enough) {
            break;
        }
    }
    return {};
}

} // namespace centipede
