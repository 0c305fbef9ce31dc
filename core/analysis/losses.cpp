#include "core/analysis/losses.hpp"

#include "core/base/parallel.hpp"
#include "core/coding/loss_rule.hpp"

#include <algorithm>
#include <mutex>

namespace centipede {
namespace {

/// Attacks are weighed side by side, in loops that the compiler turns into vector instructions.
constexpr std::size_t lanes = 32;
using Lanes = std::array<float, lanes>;
using Totals = std::array<double, lanes>;

/// Smaller chances would multiply into subnormal numbers, which are slow.
constexpr double negligibleChance = 1e-7;

struct Batch {
    std::vector<Lanes> chances;
    /// Whether any of the attacks can destroy the node.
    std::vector<std::uint8_t> exposed;
};

Batch strikeTogether(const Ground& ground, std::span<const Attack> attacks) {
    Batch batch{std::vector<Lanes>(ground.size()), std::vector<std::uint8_t>(ground.size())};
    for (std::size_t lane = 0; lane < attacks.size(); ++lane) {
        const std::vector<double> chances = ground.chancesDestroyed(attacks[lane]);
        for (std::size_t node = 0; node < ground.size(); ++node) {
            if (chances[node] > negligibleChance) {
                batch.chances[node][lane] = static_cast<float>(chances[node]);
                batch.exposed[node] = 1;
            }
        }
    }
    return batch;
}

void addHolder(float* __restrict more, const float* __restrict fewer,
               const float* __restrict chance) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        more[lane] += (fewer[lane] - more[lane]) * chance[lane];
    }
}

void addTo(Totals& totals, const Lanes& values) {
    std::ranges::transform(totals, values, totals.begin(), std::plus());
}

Lanes lostUnderLocalCode(const Batch& batch, const Placement& placement) {
    const LossRule& rule = LossRule::tabled(placement.code);
    Lanes lost{};
    std::array<double, Code::maxLocalShards> chances{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        std::ranges::transform(placement.holders, chances.begin(),
                               [&](std::size_t holder) { return batch.chances[holder][lane]; });
        lost[lane] = static_cast<float>(rule.chanceLost(chances));
    }
    return lost;
}

Totals lostIn(const Batch& batch, const Schedule& schedule) {
    Totals totals{};
    // Row j is the chance that at least j of the holders so far are destroyed.
    std::vector<Lanes> atLeast;
    const auto isExposed = [&](std::size_t holder) { return batch.exposed[holder] != 0; };
    for (const Placement& placement : schedule) {
        const std::size_t fatal = placement.code.spare() + 1;
        if (std::cmp_less(std::ranges::count_if(placement.holders, isExposed), fatal)) {
            continue;
        }
        if (placement.code.isLocal()) {
            addTo(totals, lostUnderLocalCode(batch, placement));
            continue;
        }
        atLeast.assign(fatal + 1, {});
        atLeast.front().fill(1);
        std::size_t seen = 0;
        for (const std::size_t holder : placement.holders) {
            for (std::size_t j = isExposed(holder) ? std::min(++seen, fatal) : 0; j > 0; --j) {
                addHolder(atLeast[j].data(), atLeast[j - 1].data(), batch.chances[holder].data());
            }
        }
        addTo(totals, atLeast.back());
    }
    return totals;
}

} // namespace

Result<ExpectedLosses> expectedLosses(const Ground& ground,
                                      std::span<const Schedule* const> schedules,
                                      std::span<const Attack> attacks, const Progress& progress) {
    ExpectedLosses losses{.destroyed = std::vector<double>(attacks.size())};
    losses.lost.assign(schedules.size(), losses.destroyed);
    const std::size_t batches = (attacks.size() + lanes - 1) / lanes;
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(runInParallel(batches, [&](std::size_t index) {
        const std::size_t first = index * lanes;
        const std::size_t count = std::min(lanes, attacks.size() - first);
        const auto store = [&](const Totals& totals, std::vector<double>& into) {
            std::ranges::copy(std::span(totals).first(count), &into[first]);
        };
        const Batch batch = strikeTogether(ground, attacks.subspan(first, count));
        Totals destroyed{};
        for (std::size_t node = 0; node < ground.size(); ++node) {
            if (batch.exposed[node] != 0 && !(*schedules.front())[node].holders.empty()) {
                addTo(destroyed, batch.chances[node]);
            }
        }
        store(destroyed, losses.destroyed);
        for (std::size_t schedule = 0; schedule < schedules.size(); ++schedule) {
            store(lostIn(batch, *schedules[schedule]), losses.lost[schedule]);
        }
        const std::scoped_lock lock(mutex);
        return progress.step("Weighing attacks", ++done, batches);
    }));
    return losses;
}

} // namespace centipede
