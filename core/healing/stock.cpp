#include "core/healing/stock.hpp"

#include "core/coding/reed_solomon.hpp"
#include "core/planning/adaptive.hpp"

#include <algorithm>
#include <bitset>
#include <set>

namespace centipede {
namespace {

constexpr std::size_t mostKeepers = 8;
constexpr std::size_t fewestCopies = 3;
constexpr std::size_t noShard = Code::maxShards;

/// For each peer, the shard that it has of some parts.
using Shards = std::vector<std::size_t>;

/// A holder only ever rebuilds the shard with its own number, so no lie can make two choose the
/// same. It keeps another that it has, unless some other holder has that one too.
std::size_t shardFor(std::size_t self, const Shards& has, std::size_t holders, Code code,
                     Code aim) {
    // What was recorded while the site had only two or three nodes is copied as more join.
    if (code.k == 1 && code.n < fewestCopies && self < fewestCopies) {
        return has[self] != noShard ? has[self] : self % code.n;
    }
    const bool keeps =
        has[self] != noShard && std::ranges::count(std::span(has).first(holders), has[self]) == 1;
    return keeps || self >= shardsWanted(code, aim) ? has[self] : self;
}

class StockTaker {
public:
    StockTaker(std::span<const PeerStock> peers, std::size_t holders, std::size_t self, Code aim)
        : peers_(peers), holders_(holders), self_(self), aim_(aim) {}

    StockTaking run() {
        // Where each peer's stretches begin and end, for each run and code.
        struct Edge {
            Sequence at = 0;
            std::size_t peer = 0;
            std::size_t shard = noShard;
        };
        std::map<std::pair<RunId, Code>, std::vector<Edge>> edges;
        for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
            for (const HeldStretch& held :
                 peers_[peer].stretches.value_or(std::vector<HeldStretch>())) {
                std::vector<Edge>& own = edges[{held.run, held.code}];
                own.push_back({held.first, peer, held.index});
                own.push_back({held.last + 1, peer, noShard});
            }
        }
        for (auto& [key, own] : edges) {
            std::ranges::sort(own, {}, [](const Edge& edge) {
                return std::pair(edge.at, edge.shard != noShard);
            });
            Shards has(peers_.size(), noShard);
            for (std::size_t at = 0; at + 1 < own.size(); ++at) {
                has[own[at].peer] = own[at].shard;
                if (own[at].at < own[at + 1].at) {
                    consider({key.first, own[at].at, own[at + 1].at - 1, 0, key.second}, has);
                }
            }
        }
        taking_.keepers.assign(keepers_.begin(), keepers_.end());
        std::ranges::stable_sort(taking_.keepers, {},
                                 [](const Keepers& each) { return each.nodes.size() - each.k; });
        taking_.keepers.resize(std::min(taking_.keepers.size(), mostKeepers));
        return std::move(taking_);
    }

private:
    void consider(HeldStretch parts, const Shards& has) {
        Mending mending;
        Keepers keepers{.k = parts.code.k};
        std::vector<std::size_t> shards;
        std::bitset<Code::maxShards> seen;
        for (std::size_t peer = 0; peer < has.size(); ++peer) {
            if (has[peer] != noShard) {
                mending.sources.emplace_back(peer, has[peer]);
                if (!seen[has[peer]] || parts.code.k == 1) {
                    keepers.nodes.push_back(peers_[peer].node);
                    shards.push_back(has[peer]);
                }
                seen[has[peer]] = true;
            }
        }
        // One node's word alone, which may be a lie, raises no alarm.
        const bool confirmed = mending.sources.size() > 1 || holders_ == 1;
        if (!canRebuild(parts.code, shards)) {
            taking_.lostParts += confirmed ? parts.last - parts.first + 1 : 0;
            return;
        }
        keepers.code = parts.code.isLocal() || parts.code.reserve > 0 ? parts.code : Code{};
        if (parts.code.isLocal()) {
            keepers.shards = std::move(shards);
        }
        if (confirmed) {
            keepers_.insert(std::move(keepers));
        }
        parts.index = shardFor(self_, has, holders_, parts.code, aim_);
        if (parts.index != noShard && parts.index != has[self_]) {
            mending.parts = parts;
            mending.margin = seen.count() - parts.code.k;
            taking_.mendings.push_back(std::move(mending));
        }
    }

    std::span<const PeerStock> peers_;
    std::size_t holders_;
    std::size_t self_;
    Code aim_;
    std::set<Keepers> keepers_;
    StockTaking taking_;
};

} // namespace

StockTaking takeStock(std::span<const PeerStock> peers, std::size_t holders, std::size_t self,
                      Code aim) {
    return StockTaker(peers, holders, self, aim).run();
}

} // namespace centipede
