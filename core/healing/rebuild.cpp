#include "core/healing/rebuild.hpp"

#include "core/coding/pieces.hpp"
#include "core/coding/reed_solomon.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

/// The rest of the shard's group. Empty if it is in none.
ShardMask fellowsOf(Code code, std::size_t index) {
    const ShardMask group = code.groupOf(index);
    return group == 0 ? 0 : group & ~maskOf(index);
}

/// Adds those of the wanted shards that are there, and returns the rest.
ShardMask addPieces(std::span<const Shard> shards, ShardMask wanted,
                    std::vector<ByteView>& pieces) {
    for (const Shard& shard : shards) {
        if (wanted != 0 && (wanted & maskOf(shard.index)) != 0) {
            wanted &= ~maskOf(shard.index);
            pieces.push_back(asBytes(shard.data));
        }
    }
    return wanted;
}

std::optional<Shard> ifIntact(const SignedHeader& header, std::size_t index, ByteView data) {
    Shard made{header, index, toString(data)};
    return made.isIntact() ? std::optional(std::move(made)) : std::nullopt;
}

} // namespace

std::optional<Shard> rebuildShard(std::span<const Shard> shards, std::size_t index) {
    if (const auto same = std::ranges::find(shards, index, &Shard::index); same != shards.end()) {
        return *same;
    }
    if (shards.empty() || index >= shards.front().header->code.signedShards()) {
        return std::nullopt;
    }
    const SignedHeader& header = shards.front().header;
    std::vector<ByteView> pieces;
    if (addPieces(shards, fellowsOf(header->code, index), pieces) == 0 && !pieces.empty()) {
        return ifIntact(header, index, xorOf(pieces));
    }
    std::vector<NumberedShard> numbered;
    for (const Shard& shard : shards) {
        numbered.push_back({shard.index, asBytes(shard.data)});
    }
    const ReedSolomon coder(header->code);
    const Result<Bytes> data = coder.decode(numbered);
    return data ? ifIntact(header, index, coder.encodeOne(*data, index)) : std::nullopt;
}

ShardMask Rebuild::Gathered::covered() const {
    ShardMask mask = 0;
    for (const Shard& shard : shards) {
        mask |= header->code.isLocal() ? maskOf(shard.index) : 0;
    }
    for (const Chunk& chunk : chunks) {
        mask |= chunk.suspect ? 0 : chunk.shards;
    }
    return mask;
}

Rebuild::Rebuild(HolderCircle& circle, ShardStore& store, Mending mending,
                 std::function<void(Outcome)> done)
    : circle_(circle),
      parts_(mending.parts),
      unasked_(std::move(mending.sources)),
      done_(std::move(done)) {
    for (Sequence part = parts_.first; part <= parts_.last; ++part) {
        wanted_.insert(part);
    }
    for (Shard& own :
         store.fetch(circle_.camera(), parts_.run, parts_.first, parts_.last, maxFrameBytes)
             .shards) {
        keep(circle_.self(), std::move(own));
    }
    // Among equals, each holder starts with another source, which spreads the reads.
    std::ranges::stable_sort(unasked_, {}, [&](const Source& source) {
        return std::tuple(source.first != circle_.self(), !circle_.isNear(source.first),
                          source.first < circle_.self());
    });
    askMore();
}

void Rebuild::askMore() {
    const Gathered* best = nullptr;
    for (const auto& [hash, part] : gathered_) {
        if (part.header->sequence == *wanted_.begin() &&
            (best == nullptr || part.shards.size() > best->shards.size())) {
            best = &part;
        }
    }
    const ShardMask lacking =
        fellowsOf(parts_.code, parts_.index) & ~(best != nullptr ? best->covered() : 0);
    if (const auto copy = std::ranges::find(unasked_, parts_.index, &Source::second);
        copy != unasked_.end()) {
        askForCopies(*copy);
    } else if (!askGroup(lacking)) {
        askToDecode(best != nullptr ? indexesOf(best->shards) : std::vector<std::size_t>());
    }
}

bool Rebuild::askGroup(ShardMask lacking) {
    std::vector<Source> sourceOf(Code::maxLocalShards);
    std::vector<std::string> circles(Code::maxLocalShards);
    for (const std::size_t shard : shardsIn(lacking)) {
        const auto source = std::ranges::find(unasked_, shard, &Source::second);
        if (source == unasked_.end()) {
            return false;
        }
        sourceOf[shard] = *source;
        // Only a present holder may ask the others for their shards.
        if (!triedCombining_ && !circle_.isNear(source->first) && circle_.isHolder(source->first)) {
            circles[shard] = circle_.circleOf(source->first);
        }
    }
    triedCombining_ = true;
    for (const ShardMask piece : piecesOf(lacking, circles)) {
        std::vector<Source> members;
        for (const std::size_t shard : shardsIn(piece)) {
            members.push_back(sourceOf[shard]);
        }
        if (members.size() > 1) {
            askToCombine(members);
        } else {
            askSingly(members.front());
        }
    }
    return lacking != 0;
}

void Rebuild::askToDecode(std::vector<std::size_t> shards) {
    const std::size_t had = shards.size();
    const std::vector<Source> sources = unasked_;
    for (const Source& source : sources) {
        shards.push_back(source.second);
    }
    for (const std::size_t place : chooseSources(parts_.code, shards)) {
        if (place >= had) {
            askSingly(sources[place - had]);
        }
    }
    // Another part may lack what this one has.
    if (asking_ == 0) {
        askSingly(sources.front());
    }
}

void Rebuild::askSingly(Source source) {
    std::erase(unasked_, source);
    ++asking_;
    fetch(source.first, *wanted_.begin(), *wanted_.rbegin());
}

/// With only one source, waiting for each answer would leave the link idle half the time.
void Rebuild::askForCopies(Source source) {
    std::erase(unasked_, source);
    for (const Sequence part : wanted_) {
        ++asking_;
        fetch(source.first, part, part);
    }
}

void Rebuild::fetch(std::size_t peer, Sequence first, Sequence last) {
    proto::Frame frame;
    proto::Fetch& fetch = *frame.mutable_fetch();
    fetch.set_camera(circle_.camera().text());
    fetch.set_run(toString(parts_.run));
    fetch.set_first(first);
    fetch.set_last(last);
    fetch.set_max_bytes(512 * kibibyte);
    circle_.ask(peer, frame, lifetime_.guard([this, peer, first, last](proto::Frame* answer) {
        if (answer != nullptr) {
            count(peer, *answer);
            for (proto::Shard& message : *answer->mutable_fetched()->mutable_shards()) {
                if (auto shard = takeFromMessage(message)) {
                    keep(peer, std::move(*shard));
                }
            }
            if (const Sequence next = answer->fetched().next(); next > first && next <= last) {
                this->fetch(peer, next, last);
                return;
            }
        }
        noteAnswered();
    }));
}

/// Every part is asked for at once, so that the lead gathers one while it sends another.
void Rebuild::askToCombine(std::span<const Source> members) {
    const std::size_t lead = members[circle_.self() % members.size()].first;
    proto::Frame frame;
    proto::Combine& combine = *frame.mutable_combine();
    combine.set_camera(circle_.camera().text());
    combine.set_run(toString(parts_.run));
    for (const auto& [peer, shard] : members) {
        combine.set_shards(combine.shards() | maskOf(shard));
        if (peer != lead) {
            combine.add_others(circle_.stocks()[peer].node.text());
        }
    }
    for (const Sequence part : wanted_) {
        combine.set_sequence(part);
        ++asking_;
        circle_.ask(lead, frame,
                    lifetime_.guard([this, lead, shards = combine.shards()](proto::Frame* answer) {
                        if (answer != nullptr) {
                            count(lead, *answer);
                            if (auto chunk = takeFromMessage(*answer->mutable_combined())) {
                                keepChunk(lead, shards, std::move(*chunk));
                            }
                        }
                        noteAnswered();
                    }));
    }
}

void Rebuild::count(std::size_t peer, const proto::Frame& answer) {
    const std::size_t bytes = answer.ByteSizeLong();
    outcome_.bytesRead += bytes;
    outcome_.bytesCrossed += circle_.isNear(peer) ? 0 : bytes;
}

Rebuild::Gathered* Rebuild::gatheredFor(const SignedHeader& header) {
    if (header->run != parts_.run || !wanted_.contains(header->sequence) ||
        !circle_.signerOf(header)) {
        return nullptr;
    }
    return &gathered_.try_emplace(header.hash(), header).first->second;
}

void Rebuild::keep(std::size_t peer, Shard shard) {
    Gathered* part = gatheredFor(shard.header);
    if (part == nullptr || std::ranges::contains(part->shards, shard.index, &Shard::index)) {
        return;
    }
    if (shard.isIntact()) {
        part->shards.push_back(std::move(shard));
    } else if (peer != circle_.self()) {
        // A holder checks its disk's checksum before it sends, so this is no worn card.
        outcome_.liars.insert(circle_.stocks()[peer].node);
    }
}

void Rebuild::keepChunk(std::size_t lead, ShardMask shards, Shard chunk) {
    Gathered* part = gatheredFor(chunk.header);
    if (part == nullptr || part->header->code != parts_.code ||
        std::ranges::contains(part->chunks, shards, &Chunk::shards)) {
        return;
    }
    const auto promised = part->header->combined.find(shards);
    const bool vouched = promised != part->header->combined.end();
    // A lead checks the shards that it combines, so the fault is its own.
    if (chunk.data.size() != part->header->shardSize() ||
        (vouched && promised->second != sha256({asBytes(chunk.data)}))) {
        outcome_.liars.insert(circle_.stocks()[lead].node);
    } else {
        part->chunks.push_back({shards, std::move(chunk.data), lead, vouched});
    }
}

std::optional<Shard> Rebuild::fromChunks(Gathered& part) const {
    ShardMask lacking = fellowsOf(part.header->code, parts_.index);
    std::vector<ByteView> pieces;
    for (const Chunk& chunk : part.chunks) {
        if (!chunk.suspect) {
            lacking &= ~chunk.shards;
            pieces.push_back(asBytes(chunk.data));
        }
    }
    if (pieces.empty() || addPieces(part.shards, lacking, pieces) != 0) {
        return std::nullopt;
    }
    std::optional<Shard> made = ifIntact(part.header, parts_.index, xorOf(pieces));
    for (Chunk& chunk : part.chunks) {
        chunk.suspect = chunk.suspect || (!made && !chunk.vouched);
    }
    return made;
}

/// By the shards that have since been fetched or decoded.
void Rebuild::judgeSuspects(const Gathered& part) {
    for (const Chunk& chunk : part.chunks) {
        std::vector<Shard> members;
        for (const std::size_t index : shardsIn(chunk.suspect ? chunk.shards : 0)) {
            if (std::optional<Shard> member = rebuildShard(part.shards, index)) {
                members.push_back(std::move(*member));
            }
        }
        std::vector<ByteView> pieces;
        if (addPieces(members, chunk.shards, pieces) == 0 && asText(xorOf(pieces)) != chunk.data) {
            outcome_.liars.insert(circle_.stocks()[chunk.lead].node);
        }
    }
}

void Rebuild::noteAnswered() {
    if (--asking_ > 0) {
        return;
    }
    for (auto& [hash, part] : gathered_) {
        if (!wanted_.contains(part.header->sequence)) {
            continue;
        }
        if (std::optional<Shard> made =
                rebuildShard(part.shards, parts_.index).or_else([&] { return fromChunks(part); })) {
            judgeSuspects(part);
            outcome_.shards.emplace_back(std::move(*made), *circle_.signerOf(part.header));
            wanted_.erase(part.header->sequence);
        }
    }
    if (!wanted_.empty() && !unasked_.empty()) {
        askMore();
    } else {
        std::exchange(done_, nullptr)(std::move(outcome_));
    }
}

} // namespace centipede
