#include "core/planning/adaptive.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace centipede {
namespace {

/// For a node that states no battery time.
constexpr double onMainsSeconds = 1e9;
/// Hardware fails on any battery, so of two codes of one rate the wider is the safer.
constexpr double chanceThatANodeWorks = 0.99;
/// The reserve brings footage up to this many times its size at most.
constexpr std::size_t mostRedundancy = 3;

/// The nth largest, from one, once `without` is taken out.
double nthWithout(std::span<const double> sorted, std::size_t nth, std::optional<double> without) {
    return sorted[without && sorted[nth - 1] <= *without ? nth : nth - 1];
}

/// The highest value such that the nodes with at least that much have the slots, and outnumber
/// the holders of one camera.
double floorWithSlots(std::span<const Offer> offers, double Offer::* figure,
                      std::span<const std::size_t> slots, double needed, std::size_t holders) {
    std::vector<std::size_t> order(offers.size());
    std::ranges::iota(order, 0U);
    std::erase_if(order, [&](std::size_t node) { return slots[node] == 0; });
    std::ranges::sort(order, std::greater(),
                      [&](std::size_t node) { return offers[node].*figure; });
    for (std::size_t taken = 0; taken < order.size(); ++taken) {
        needed -= static_cast<double>(slots[order[taken]]);
        if (needed <= 0 && taken >= holders) {
            return offers[order[taken]].*figure;
        }
    }
    return 0;
}

} // namespace

double costOf(Code code, double weight) {
    const double rate = static_cast<double>(code.k) / static_cast<double>(code.n);
    return weight * rate + (1 - weight) / rate;
}

double availabilityOf(Code code, double chanceUp) {
    double tooFew = 0;
    double ways = 1;
    for (std::size_t up = 0; up < code.k; ++up) {
        tooFew += ways * std::pow(chanceUp, up) * std::pow(1 - chanceUp, code.n - up);
        ways *= static_cast<double>(code.n - up) / static_cast<double>(up + 1);
    }
    return 1 - tooFew;
}

Offers::Offers(std::span<const Offer> offers, double surest) : surest_(surest) {
    for (const Offer& offer : offers) {
        bytes_.push_back(offer.freeBytes);
        seconds_.push_back(offer.batterySeconds);
    }
    std::ranges::sort(bytes_, std::greater());
    std::ranges::sort(seconds_, std::greater());
    secondsFrom_.resize(seconds_.size() + 1);
    std::partial_sum(seconds_.rbegin(), seconds_.rend(), std::next(secondsFrom_.rbegin()));
}

double Offers::meanChanceUp(double lifetimeSeconds) const {
    const auto lasting = static_cast<std::size_t>(
        std::ranges::upper_bound(seconds_, lifetimeSeconds, std::greater()) - seconds_.begin());
    const double shares = lasting < seconds_.size() ? secondsFrom_[lasting] / lifetimeSeconds : 0;
    return surest_ * (static_cast<double>(lasting) + shares) / static_cast<double>(seconds_.size());
}

std::optional<Code> Offers::choose(const Wish& wish, std::size_t mostShards, std::size_t leastSpare,
                                   const std::optional<Offer>& without) const {
    const auto ownBytes = without.transform([](Offer own) { return own.freeBytes; });
    const auto ownSeconds = without.transform([](Offer own) { return own.batterySeconds; });
    const double up = meanChanceUp(wish.lifetimeSeconds);
    std::optional<Code> best;
    for (std::size_t n = 1; n <= mostShards && n + (without ? 1 : 0) <= bytes_.size(); ++n) {
        for (std::size_t k = 1; k + leastSpare <= n; ++k) {
            const Code code{.n = n, .k = k};
            if (wish.bytes / static_cast<double>(k) > nthWithout(bytes_, n, ownBytes) ||
                wish.lifetimeSeconds > nthWithout(seconds_, k, ownSeconds)) {
                continue;
            }
            if (!best || (k * best->n == best->k * n
                              ? availabilityOf(code, up) > availabilityOf(*best, up)
                              : costOf(code, wish.weight) < costOf(*best, wish.weight))) {
                best = code;
            }
        }
    }
    return best;
}

Wish wishOf(Priority priority, double bitsPerSecond) {
    // The cheapest rates are then about 2/3, 1/2 and 1/3.
    constexpr std::array weights{0.7, 0.8, 0.9};
    constexpr std::array hours{1.0, 4.0, 12.0};
    const double seconds = 3600 * hours.at(std::to_underlying(priority));
    return {.bytes = bitsPerSecond / 8 * seconds,
            .lifetimeSeconds = seconds,
            .weight = weights.at(std::to_underlying(priority))};
}

std::vector<Offer> offersOf(const Fleet& fleet, const Equipment& equipment, Code usual) {
    std::vector<Offer> offers(fleet.size());
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        if (fleet[node].holds) {
            offers[node] = {equipment.storageBytes[node] / static_cast<double>(usual.n),
                            fleet[node].batterySeconds.value_or(onMainsSeconds)};
        }
    }
    return offers;
}

std::vector<Code> adaptCodes(const Fleet& fleet, const Equipment& equipment, Code usual) {
    const std::vector<Offer> each = offersOf(fleet, equipment, usual);
    std::vector<Offer> holding = each;
    std::erase_if(holding, [](const Offer& offer) { return offer.freeBytes == 0; });
    const Offers offers(holding, chanceThatANodeWorks);
    // Most cameras are alike.
    std::map<std::tuple<Priority, double, double, double>, Code> chosen;
    std::vector<Code> codes;
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        Code& code = chosen[{fleet[camera].priority, equipment.bitsPerSecond[camera],
                             each[camera].freeBytes, each[camera].batterySeconds}];
        if (code.n > 0) {
            codes.push_back(code);
            continue;
        }
        const auto own = fleet[camera].holds ? std::optional(each[camera]) : std::nullopt;
        const auto chooseFor = [&](const Wish& wish) {
            return offers.choose(wish, usual.n, usual.spare(), own);
        };
        const auto [bytes, seconds, weight] =
            wishOf(fleet[camera].priority, equipment.bitsPerSecond[camera]);
        code = chooseFor({bytes, seconds, weight})
                   .or_else([&] { return chooseFor({bytes, 0, weight}); })
                   .or_else([&] { return chooseFor({0, 0, weight}); })
                   .value_or(usual);
        code.reserve = std::min(mostReserve, std::max(mostRedundancy * code.k, code.n) - code.n);
        codes.push_back(code);
    }
    return codes;
}

std::vector<Offer> demandsOf(const Fleet& fleet, const Equipment& equipment,
                             std::span<const Offer> offers, std::span<const Code> codes,
                             std::span<const std::size_t> slots) {
    // Geography needs some choice among them.
    constexpr double leeway = 1.1;
    const std::size_t holders = std::ranges::max(codes, {}, &Code::n).n;
    std::vector<Offer> demands(fleet.size());
    double needed = 0;
    for (const Priority priority : {Priority::Critical, Priority::Important, Priority::Routine}) {
        for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
            needed += fleet[camera].priority == priority
                          ? leeway * static_cast<double>(codes[camera].n)
                          : 0;
        }
        const Offer most{floorWithSlots(offers, &Offer::freeBytes, slots, needed, holders),
                         floorWithSlots(offers, &Offer::batterySeconds, slots, needed, holders)};
        for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
            if (fleet[camera].priority == priority && codes[camera].k > 0) {
                const Wish wish = wishOf(priority, equipment.bitsPerSecond[camera]);
                demands[camera] = {
                    std::min(most.freeBytes, wish.bytes / static_cast<double>(codes[camera].k)),
                    std::min(most.batterySeconds, wish.lifetimeSeconds)};
            }
        }
    }
    return demands;
}

std::size_t shardsWanted(Code recorded, Code present) {
    const std::size_t alike =
        present.k == 0 ? 0 : (recorded.k * present.n + present.k - 1) / present.k;
    return std::clamp(alike, recorded.n, recorded.signedShards());
}

} // namespace centipede
