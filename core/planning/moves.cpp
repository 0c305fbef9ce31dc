#include "core/planning/moves.hpp"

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
    std::ranges::transform(holders, points.begin(), [&](std::size_t holder) {
        return draft.points()[holder == change.from ? change.to : holder];
    });
    return smallestCovering(points, draft.codeOf(change.camera).spare() + 1);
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
