#include "core/healing/rebuild.hpp"

#include "core/coding/reed_solomon.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {

std::optional<Shard> rebuildShard(std::span<const Shard> shards, std::size_t index) {
    if (const auto same = std::ranges::find(shards, index, &Shard::index); same != shards.end()) {
        return *same;
    }
    const SignedHeader& header = shards.front().header;
    if (shards.size() < header->code.k || index >= header->code.n) {
        return std::nullopt;
    }
    std::vector<NumberedShard> numbered;
    for (const Shard& shard : shards) {
        numbered.push_back({shard.index, asBytes(shard.data)});
    }
    const ReedSolomon coder(header->code);
    SealedPart part{header, coder.decode(numbered).value_or(Bytes())};
    part.shards.resize(header->code.n * header->shardSize());
    coder.encode(part.shards);
    Shard made = part.shard(index);
    return made.isIntact() ? std::optional(std::move(made)) : std::nullopt;
}

Rebuild::Rebuild(HolderCircle& circle, ShardStore& store, Mending mending,
                 std::function<void(Outcome)> done)
    : circle_(circle), mending_(std::move(mending)), done_(std::move(done)) {
    const HeldStretch& parts = mending_.parts;
    for (Sequence part = parts.first; part <= parts.last; ++part) {
        wanted_.insert(part);
    }
    for (Shard& own :
         store.fetch(circle_.camera(), parts.run, parts.first, parts.last, maxFrameBytes).shards) {
        keep(std::move(own));
    }
    // A former holder with this very shard is k times cheaper. After it, each holder starts with
    // another source, which spreads the reads.
    auto& sources = mending_.sources;
    std::ranges::stable_sort(sources, {}, [&](const auto& source) {
        return std::pair(source.second != parts.index, source.first <= circle_.self());
    });
    const std::size_t first = sources.front().second == parts.index ? 1 : parts.code.k;
    while (nextSource_ < std::min(first, sources.size())) {
        askNext();
    }
}

void Rebuild::askNext() {
    ++asking_;
    fetch(mending_.sources[nextSource_++].first, *wanted_.begin());
}

void Rebuild::fetch(std::size_t peer, Sequence first) {
    proto::Frame frame;
    proto::Fetch& fetch = *frame.mutable_fetch();
    fetch.set_camera(circle_.camera().text());
    fetch.set_run(toString(mending_.parts.run));
    fetch.set_first(first);
    fetch.set_last(*wanted_.rbegin());
    fetch.set_max_bytes(512 * kibibyte);
    circle_.ask(peer, frame, lifetime_.guard([this, peer, first](proto::Frame* answer) {
        if (answer != nullptr) {
            outcome_.bytesRead += answer->ByteSizeLong();
            for (proto::Shard& message : *answer->mutable_fetched()->mutable_shards()) {
                if (auto shard = takeFromMessage(message)) {
                    keep(std::move(*shard));
                }
            }
            if (const Sequence next = answer->fetched().next();
                next > first && next <= *wanted_.rbegin()) {
                this->fetch(peer, next);
                return;
            }
        }
        if (--asking_ == 0) {
            settle();
        }
    }));
}

void Rebuild::keep(Shard shard) {
    if (shard.header->run != mending_.parts.run || !wanted_.contains(shard.header->sequence) ||
        !shard.isIntact() || !circle_.signerOf(shard.header)) {
        return;
    }
    std::vector<Shard>& group = gathered_[shard.header.hash()];
    if (!std::ranges::contains(group, shard.index, &Shard::index)) {
        group.push_back(std::move(shard));
    }
}

void Rebuild::settle() {
    for (const auto& [hash, group] : gathered_) {
        const SignedHeader& header = group.front().header;
        if (!wanted_.contains(header->sequence)) {
            continue;
        }
        if (std::optional<Shard> made = rebuildShard(group, mending_.parts.index)) {
            outcome_.shards.emplace_back(std::move(*made), *circle_.signerOf(header));
            wanted_.erase(header->sequence);
        }
    }
    if (!wanted_.empty() && nextSource_ < mending_.sources.size()) {
        askNext();
    } else {
        std::exchange(done_, nullptr)(std::move(outcome_));
    }
}

} // namespace centipede
