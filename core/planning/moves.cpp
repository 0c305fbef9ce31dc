#include "core/planning/moves.hpp"

#include "core/coding/loss_rule.hpp"

#include <algorithm>

namespace centipede {

Move drawMove(const Draft& draft, std::size_t camera, SeededRandom& random) {
    const std::span<const std::size_t> holders = draft.holdersOf(camera);
    if (holders.empty()) {
        return {};
    }
    const Change first{camera, holders[random.below(holders.size())], random.below(draft.size())};
    if (!draft.isEligible(camera, first.to)) {
        return {};
    }
    if (draft.hasRoomFor(camera, first.to)) {
        return {{first}, 1};
    }
    const std::span<const std::size_t> tenants = draft.ownersOf(first.to);
    if (tenants.empty()) {
        return {};
    }
    const std::size_t elsewhere = random.below(draft.size());
    const std::size_t tenant = tenants[random.below(tenants.size())];
    const Change second{tenant, first.to,
                        draft.hasRoomFor(tenant, elsewhere) ? elsewhere : first.from};
    return draft.isEligible(second.camera, second.to) ? Move{{first, second}, 2} : Move{};
}

Move proposeMove(const Draft& draft, std::size_t camera, SeededRandom& random) {
    const Move move = drawMove(draft, camera, random);
    return draft.overrunChange(move) > 0 ? Move{} : move;
}

void applyMove(Draft& draft, const Move& move) {
    for (const Change& change : move.all()) {
        draft.remove(change.camera, change.from);
    }
    for (const Change& change : move.all()) {
        draft.add(change.camera, change.to);
    }
}

Circle weakestSpotAfter(const Draft& draft, const Change& change) {
    const std::span<const std::size_t> holders = draft.holdersOf(change.camera);
    if (holders.empty()) {
        return {.centre = {}, .radius = std::numeric_limits<double>::infinity()};
    }
    std::vector<Point> points(holders.size());
    const Code code = draft.codeOf(change.camera);
    for (std::size_t at = 0; at < holders.size(); ++at) {
        points[code.isLocal() ? draft.shardsOf(change.camera)[at] : at] =
            draft.points()[holders[at] == change.from ? change.to : holders[at]];
    }
    if (!code.isLocal()) {
        return smallestCovering(points, code.spare() + 1);
    }
    const LossRule& rule = LossRule::tabled(code);
    return smallestCoveringEnough(points, [&](ShardMask lost) { return !rule.survives(lost); });
}

bool isUnlucky(const Draft& draft, std::size_t camera, const Circle& spot) {
    ShardMask lost = 0;
    for (std::size_t at = 0; at < draft.shardsOf(camera).size(); ++at) {
        const Point point = draft.points()[draft.holdersOf(camera)[at]];
        lost |= distance(point, spot.centre) <= spot.radius + 1e-6
                    ? maskOf(draft.shardsOf(camera)[at])
                    : 0;
    }
    return lost != 0 && LossRule::tabled(draft.codeOf(camera)).isWithinCount(lost);
}

Effort effortOfMeasuring(Code code) {
    return 50 + std::min(code.n * code.n * code.n / 2, 100 * code.n * code.n);
}

Effort effortFor(std::size_t cameras, Effort forSmallFleet) {
    // A tiny fleet has few schedules to try, and a large one gets less for each camera.
    constexpr double smallFleet = 160;
    const double size = static_cast<double>(cameras) / smallFleet;
    return static_cast<Effort>(static_cast<double>(forSmallFleet) *
                               (size < 1 ? size : std::sqrt(size)));
}

} // namespace centipede
