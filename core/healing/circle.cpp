#include "core/healing/circle.hpp"

#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

#include <ranges>

namespace centipede {

void fillListing(ShardStore& store, const CameraId& camera, TimeRange range,
                 proto::Listing& listing) {
    listing.set_kept_since(toMicros(store.keptSince()));
    if (range.to == earliestTime) {
        return;
    }
    for (const HeldStretch& held :
         store.list(camera, range) | std::views::take(maxListedStretches)) {
        proto::Listing::Stretch& stretch = *listing.add_stretches();
        stretch.set_run(toString(held.run));
        stretch.set_first(held.first);
        stretch.set_last(held.last);
        stretch.set_index(static_cast<std::uint32_t>(held.index));
        toMessage(held.code, *stretch.mutable_code());
    }
    for (const Bytes& certificate : store.certificatesOf(camera)) {
        listing.add_certificates(toString(certificate));
    }
}

Status fillFetched(ShardStore& store, const proto::Fetch& request, proto::Fetched& fetched) {
    constexpr std::size_t maxFetchBytes = 2 * mebibyte;
    constexpr std::uint64_t maxFetchParts = 4096;
    const auto run = toArray<RunId>(request.run());
    if (!run || request.first() > request.last() || request.last() > maxSequence) {
        return fail(Fault::Corrupt, "it asked for an impossible range of parts");
    }
    HeldShards held = store.fetch(CameraId(request.camera()), *run, request.first(),
                                  std::min(request.last(), request.first() + maxFetchParts),
                                  std::min<std::size_t>(request.max_bytes(), maxFetchBytes));
    for (Shard& shard : held.shards) {
        toMessage(std::move(shard), *fetched.add_shards());
    }
    fetched.set_next(held.next);
    fetched.set_damaged(static_cast<std::uint32_t>(held.damaged));
    return {};
}

HolderCircle::HolderCircle(Strand& strand, LinePool& pool, const Certificate& authority,
                           const CameraId& self, const Holding& holding,
                           const std::map<CameraId, Endpoint>& addresses,
                           const std::map<CameraId, std::string>& circles)
    : strand_(strand),
      pool_(pool),
      camera_(holding.camera),
      holders_(holding.holders.size()),
      verifier_(holding.camera, authority) {
    for (const auto* nodes : {&holding.holders, &holding.formers}) {
        for (const CameraId& node : *nodes) {
            self_ = node == self ? stocks_.size() : self_;
            stocks_.push_back({.node = node});
            circles_.push_back(circles.contains(node) ? circles.at(node) : "");
            const auto known = addresses.find(node);
            lines_.emplace_back(known == addresses.end() || node == self
                                    ? std::nullopt
                                    : std::optional(known->second));
        }
    }
}

HolderCircle::~HolderCircle() {
    for (Line& line : lines_) {
        if (line.open && line.awaited.empty()) {
            pool_.giveBack(std::move(line.open));
        }
    }
}

void HolderCircle::ask(std::size_t peer, const proto::Frame& question, OnAnswer onAnswer) {
    Line& line = lines_[peer];
    if (!line.address) {
        strand_.post(lifetime_.guard([onAnswer = std::move(onAnswer)] { onAnswer(nullptr); }));
        return;
    }
    if (!line.open) {
        line.open = pool_.take(stocks_[peer].node, *line.address, [this, peer] { lose(peer); });
    }
    line.awaited.push_back(std::move(onAnswer));
    line.open->requester->ask(question, [&line](proto::Frame& answer) {
        const OnAnswer next = std::move(line.awaited.front());
        line.awaited.pop_front();
        next(&answer);
    });
}

void HolderCircle::lose(std::size_t peer) {
    partial_ = true;
    lines_[peer].address.reset();
    for (OnAnswer& onAnswer : std::exchange(lines_[peer].awaited, {})) {
        ask(peer, {}, std::move(onAnswer));
    }
}

void HolderCircle::askAll(TimeRange range,
                          const std::function<void(std::size_t, const proto::Listing&)>& take,
                          std::function<void()> done) {
    proto::Frame frame;
    frame.mutable_list()->set_camera(camera_.text());
    frame.mutable_list()->set_from(toMicros(range.from));
    frame.mutable_list()->set_to(toMicros(range.to));
    const auto left = std::make_shared<std::pair<std::size_t, std::function<void()>>>(
        lines_.size(), std::move(done));
    for (std::size_t peer = 0; peer < lines_.size(); ++peer) {
        ask(peer, frame, [=](const proto::Frame* answer) {
            if (answer != nullptr) {
                take(peer, answer->listing());
            }
            if (--left->first == 0) {
                left->second();
            }
        });
    }
}

void HolderCircle::compare(ShardStore& store, TimeRange range, WallTime promised,
                           std::function<void()> done) {
    // Each holder drops old footage at its own time, and what some have dropped is not missing.
    const auto from =
        std::make_shared<WallTime>(std::max(range.from, std::min(store.keptSince(), promised)));
    askAll(
        {earliestTime, earliestTime},
        [this, from, promised](std::size_t peer, const proto::Listing& listing) {
            *from = peer < holders_
                        ? std::max(*from, std::min(fromMicros(listing.kept_since()), promised))
                        : *from;
        },
        [this, &store, from, to = range.to, done = std::move(done)] {
            proto::Listing own;
            fillListing(store, camera_, {*from, to}, own);
            take(self_, own);
            askAll({*from, to}, std::bind_front(&HolderCircle::take, this), done);
        });
}

void HolderCircle::take(std::size_t peer, const proto::Listing& listing) {
    for (const std::string& certificate : listing.certificates() | std::views::take(64)) {
        verifier_.offerCertificate(certificate);
    }
    std::vector<HeldStretch>& stretches = stocks_[peer].stretches.emplace();
    for (const proto::Listing::Stretch& stretch :
         listing.stretches() | std::views::take(maxListedStretches)) {
        const auto run = toArray<RunId>(stretch.run());
        const Code code = fromMessage(stretch.code());
        if (run && (!voucher || voucher->wants(*run)) && code.isValid() &&
            stretch.index() < code.signedShards() && stretch.first() <= stretch.last() &&
            stretch.last() <= maxSequence) {
            stretches.push_back({*run, stretch.first(), stretch.last(), stretch.index(), code});
        }
    }
}

std::optional<Certificate> HolderCircle::signerOf(const SignedHeader& header) {
    if (voucher) {
        return header->camera == camera_ ? voucher->signerOf(header) : std::nullopt;
    }
    return verifier_.accepts(header) ? std::optional(verifier_.certificateOf(header))
                                     : std::nullopt;
}

} // namespace centipede
