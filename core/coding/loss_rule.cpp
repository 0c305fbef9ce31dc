#include "core/coding/loss_rule.hpp"

#include "core/coding/reed_solomon.hpp"

#include <isa-l/erasure_code.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <mutex>

namespace centipede {
namespace {

/// Lost shards can be solved for exactly if their columns in the parity equations are independent.
class Unknowns {
public:
    explicit Unknowns(Code code) : equations_(code.n - code.k), columns_(code.n) {
        for (std::size_t equation = 0; equation < equations_; ++equation) {
            for (std::size_t shard = 0; shard < code.k; ++shard) {
                columns_[shard].at(equation) = coefficientOf(code, code.k + equation, shard);
            }
            columns_[code.k + equation].at(equation) = 1;
        }
    }

    /// False, and it is not added, if it depends on those so far.
    bool push(std::size_t shard) {
        Column column = columns_[shard];
        for (const auto& [pivot, earlier] : reduced_) {
            const std::uint8_t factor =
                column.at(pivot) == 0 ? 0 : gf_mul(column.at(pivot), gf_inv(earlier.at(pivot)));
            for (std::size_t at = pivot; at < equations_ && factor != 0; ++at) {
                column.at(at) ^= gf_mul(factor, earlier.at(at));
            }
        }
        for (std::size_t at = 0; at < equations_; ++at) {
            if (column.at(at) != 0) {
                reduced_.emplace_back(at, column);
                return true;
            }
        }
        return false;
    }
    void pop() { reduced_.pop_back(); }

private:
    using Column = std::array<std::uint8_t, Code::maxLocalShardsOfAnyRate>;

    std::size_t equations_;
    std::vector<Column> columns_;
    std::vector<std::pair<std::size_t, Column>> reduced_;
};

/// Every loss within the count that adds later shards to `lost`. Null `unknowns` says that `lost`
/// itself cannot be solved.
void findUnlucky(const LossRule& rule, std::size_t n, ShardMask lost, Unknowns* unknowns,
                 std::vector<ShardMask>& unlucky) {
    for (auto shard = static_cast<std::size_t>(std::bit_width(lost)); shard < n; ++shard) {
        const ShardMask more = lost | maskOf(shard);
        if (!rule.isWithinCount(more)) {
            continue;
        }
        if (unknowns != nullptr && unknowns->push(shard)) {
            findUnlucky(rule, n, more, unknowns, unlucky);
            unknowns->pop();
        } else {
            unlucky.push_back(more);
            findUnlucky(rule, n, more, nullptr, unlucky);
        }
    }
}

} // namespace

LossRule::LossRule(Code code) : code_(code) {
    for (std::size_t group = 0; group < code.locals; ++group) {
        groups_.push_back(code.group(group));
    }
}

const LossRule& LossRule::tabled(Code code) {
    static std::mutex mutex;
    static std::map<Code, LossRule> rules;
    const std::scoped_lock lock(mutex);
    const auto [entry, isNew] = rules.try_emplace(code, code);
    LossRule& rule = entry->second;
    if (isNew) {
        Unknowns unknowns(code);
        findUnlucky(rule, code.n, 0, &unknowns, rule.unlucky_);
        std::ranges::sort(rule.unlucky_);
        rule.tabled_ = true;
    }
    return rule;
}

std::size_t LossRule::uncovered(ShardMask lost) const {
    const auto hit = std::ranges::count_if(groups_, [&](ShardMask each) { return each & lost; });
    return static_cast<std::size_t>(std::popcount(lost) - hit);
}

bool LossRule::survives(ShardMask lost) const {
    if (std::cmp_less_equal(std::popcount(lost), code_.spare())) {
        return true;
    }
    if (!isWithinCount(lost)) {
        return false;
    }
    if (tabled_) {
        return !std::ranges::binary_search(unlucky_, lost);
    }
    Unknowns unknowns(code_);
    for (std::size_t shard = 0; shard < code_.n; ++shard) {
        if ((lost & maskOf(shard)) != 0 && !unknowns.push(shard)) {
            return false;
        }
    }
    return true;
}

int LossRule::spareAfter(ShardMask lost) const {
    if (!survives(lost)) {
        return -1;
    }
    // The worst losses are global parities, and shards of the groups that have lost one already.
    // With no such group, the first that goes there is covered.
    const auto slack = static_cast<int>(code_.globals() - uncovered(lost));
    int dear = static_cast<int>(code_.globals()) - std::popcount(lost >> code_.k >> code_.locals);
    for (const ShardMask group : groups_) {
        dear += (group & lost) != 0 ? std::popcount(group & ~lost) : 0;
    }
    return dear > slack ? slack : slack + 1;
}

double LossRule::chancePastCount(std::span<const double> chances) const {
    // Entry j is the chance that at least j losses so far are uncovered. `intact` is the part of
    // that in which the present group has lost nothing.
    using Tail = std::array<double, Code::maxLocalShardsOfAnyRate + 2>;
    const std::size_t fatal = code_.globals() + 1;
    Tail all{1};
    const auto addShards = [&](ShardMask shards, Tail intact) {
        for (; shards != 0; shards &= shards - 1) {
            const double chance = chances[static_cast<std::size_t>(std::countr_zero(shards))];
            for (std::size_t j = fatal; j > 0 && chance > 0; --j) {
                all.at(j) +=
                    chance * (all.at(j - 1) - intact.at(j - 1) - (all.at(j) - intact.at(j)));
            }
            std::ranges::transform(intact, intact.begin(),
                                   [&](double each) { return each * (1 - chance); });
        }
    };
    for (const ShardMask group : groups_) {
        addShards(group, all);
    }
    for (std::size_t shard = code_.k + code_.locals; shard < code_.n; ++shard) {
        addShards(maskOf(shard), {});
    }
    return all.at(fatal);
}

double LossRule::chanceLost(std::span<const double> chances) const {
    ShardMask exposed = 0;
    ShardMask certain = 0;
    for (std::size_t shard = 0; shard < code_.n; ++shard) {
        exposed |= chances[shard] > 0 ? maskOf(shard) : 0;
        certain |= chances[shard] >= 1 ? maskOf(shard) : 0;
    }
    if (survives(exposed) || !survives(certain)) {
        return survives(exposed) ? 0 : 1;
    }
    double total = chancePastCount(chances);
    for (const ShardMask lost : unlucky_) {
        if ((lost & ~exposed) != 0 || (certain & ~lost) != 0) {
            continue;
        }
        double chance = 1;
        for (std::size_t shard = 0; shard < code_.n; ++shard) {
            chance *= (lost & maskOf(shard)) != 0 ? chances[shard] : 1 - chances[shard];
        }
        total += chance;
    }
    return std::clamp(total, 0.0, 1.0);
}

} // namespace centipede
