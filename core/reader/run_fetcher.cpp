#include "core/reader/run_fetcher.hpp"

#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

constexpr std::size_t windowBytes = 32 * mebibyte;
constexpr Sequence maxWindow = 256;
constexpr std::size_t maxBatchBytes = mebibyte;
/// A larger answer is hashed on another thread, since that is half of a reader's work.
constexpr std::size_t mostHashedOnStrand = 256 * kibibyte;
constexpr Duration quickAnswer = 400ms;
/// How long a finished read waits to hear of bad shards from the slower holders.
constexpr Duration stragglerGrace = 1s;

} // namespace

void ReadContext::lose(WallTime until) {
    if (keptSince != earliestTime) {
        clipper.lose(std::min(until, keptSince), Gap::Kind::Expired,
                     "its holders have dropped it to make room for newer footage");
    }
    if (until > keptSince) {
        const bool cutShort = std::ranges::any_of(
            feeds, [](const HolderFeed& feed) { return feed.surveyed && !feed.isAlive(); });
        clipper.lose(std::min(until, settledUntil), Gap::Kind::Lost,
                     cutShort ? "holders stopped answering during the read; another try may get it"
                              : lossReason);
    }
}

RunFetcher::RunFetcher(ReadContext& context, const RunSpan& span,
                       std::function<void(Status)> onDone)
    : context_(context),
      span_(span),
      onDone_(std::move(onDone)),
      cursors_(context.feeds.size(), Cursor{.next = span.first, .asking = false}),
      next_(span.first),
      timer_(context.strand) {
    context_.clipper.beginRun(span.runStart);
}

bool RunFetcher::mayYetGive(std::size_t feed) const {
    return context_.feeds[feed].isAlive() || cursors_[feed].checking;
}

std::size_t RunFetcher::feedsYetToAnswer(Sequence part) const {
    std::size_t count = 0;
    for (std::size_t feed = 0; feed < cursors_.size(); ++feed) {
        count += mayYetGive(feed) && !context_.feeds[feed].archive && cursors_[feed].next <= part
                     ? 1U
                     : 0U;
    }
    return count;
}

void RunFetcher::advance() {
    while (!finished_ && next_ <= span_.last) {
        const Result<bool> settled = settleNext();
        if (!settled) {
            finish(std::unexpected(settled.error()));
        } else if (!*settled) {
            break;
        }
    }
    if (finished_) {
        return;
    }
    if (next_ > span_.last) {
        if (!context_.request.checkEveryHolder || feedsYetToAnswer(span_.last) == 0) {
            finish({});
            return;
        }
        if (!timer_.isRunning()) {
            timer_.start(stragglerGrace, [this] { finish({}); });
        }
    }
    for (std::size_t feed = 0; feed < cursors_.size(); ++feed) {
        ask(feed);
    }
}

void RunFetcher::ask(std::size_t feed) {
    HolderFeed& holder = context_.feeds[feed];
    Cursor& cursor = cursors_[feed];
    // A holder that has fallen behind skips what has been rebuilt without it.
    const Sequence lag =
        context_.request.checkEveryHolder && !holder.archive ? std::min(maxWindow, next_) : 0;
    const Sequence first = std::max(cursor.next, next_ - lag);
    const Sequence last = std::min(span_.last, next_ + window_ - 1);
    if (!holder.isAlive() || cursor.asking || first > last ||
        (holder.archive && fallback_ != feed)) {
        return;
    }
    cursor.asking = true;
    proto::Frame frame;
    proto::Fetch& fetch = *frame.mutable_fetch();
    fetch.set_camera(context_.request.camera.text());
    fetch.set_run(toString(span_.run));
    fetch.set_first(first);
    fetch.set_last(last);
    fetch.set_max_bytes(static_cast<std::uint32_t>(holder.batchBytes));
    holder.requester->ask(
        frame, lifetime_.guard([this, feed, first, last, &holder,
                                asked = context_.strand.now()](proto::Frame& answer) {
            if (context_.strand.now() - asked < quickAnswer) {
                holder.batchBytes = std::min(holder.batchBytes * 2, maxBatchBytes);
            }
            receive(feed, first, last, *answer.mutable_fetched());
        }));
}

void RunFetcher::receive(std::size_t feed, Sequence first, Sequence last, proto::Fetched& answer) {
    HolderFeed& holder = context_.feeds[feed];
    if (answer.next() <= first) {
        holder.giveUp("its answers make no progress");
        advance();
        return;
    }
    holder.report.badShards +=
        static_cast<std::size_t>(std::min<Sequence>(answer.damaged(), last - first + 1));
    std::vector<Shard> shards;
    std::size_t bytes = 0;
    for (proto::Shard& message : *answer.mutable_shards()) {
        if (auto shard = takeFromMessage(message)) {
            bytes += shard->data.size();
            shards.push_back(std::move(*shard));
        }
    }
    auto check = [shards = std::move(shards), first, last, run = span_.run,
                  done =
                      lifetime_.guard([this, feed, next = answer.next(),
                                       sent = answer.shards().size()](std::vector<Shard> intact) {
                          take(feed, next, std::move(intact), static_cast<std::size_t>(sent));
                      })]() mutable -> Task {
        std::erase_if(shards, [&](const Shard& shard) {
            return shard.header->run != run || shard.header->sequence < first ||
                   shard.header->sequence > last || !shard.isIntact();
        });
        return [done = std::move(done), shards = std::move(shards)]() mutable {
            done(std::move(shards));
        };
    };
    cursors_[feed].checking = true;
    if (bytes > mostHashedOnStrand) {
        context_.strand.offload(std::move(check));
    } else {
        check()();
    }
}

void RunFetcher::take(std::size_t feed, Sequence next, std::vector<Shard> intact,
                      std::size_t sent) {
    cursors_[feed] = {.next = next};
    std::size_t& bad = context_.feeds[feed].report.badShards;
    bad += sent;
    for (Sequence earliest = 0; Shard & shard : intact) {
        if (shard.header->sequence >= earliest && context_.verifier.accepts(shard.header)) {
            earliest = shard.header->sequence + (context_.feeds[feed].archive ? 0U : 1U);
            --bad;
            keep(feed, std::move(shard));
        }
    }
    advance();
}

void RunFetcher::keep(std::size_t feed, Shard shard) {
    if (shard.header->sequence < next_) {
        return;
    }
    window_ = std::clamp<Sequence>(windowBytes / shard.header->bodySize, 2,
                                   std::min(maxWindow, window_ + 1));
    Group& group = waiting_[shard.header->sequence][shard.header.hash()];
    if (!std::ranges::contains(group.shards, shard.index, &Shard::index)) {
        group.shards.push_back(std::move(shard));
        group.feeds.push_back(feed);
    }
}

Result<bool> RunFetcher::settleNext() {
    const std::size_t unanswered = feedsYetToAnswer(next_);
    fallback_.reset();
    const Group* best = nullptr;
    bool hopeful = false;
    if (const auto groups = waiting_.find(next_); groups != waiting_.end()) {
        for (const auto& [hash, group] : groups->second) {
            const Code code = group.shards.front().header->code;
            if (canRebuild(code, indexesOf(group.shards))) {
                CENTIPEDE_CHECK(rebuild(group));
                waiting_.erase(next_++);
                return true;
            }
            hopeful = hopeful || (unanswered > 0 && group.shards.size() + unanswered >= code.k);
            best = &group;
        }
    }
    if (hopeful || (best == nullptr && unanswered > 0)) {
        return false;
    }
    for (std::size_t feed = 0; feed < cursors_.size(); ++feed) {
        if (context_.feeds[feed].archive && mayYetGive(feed) && cursors_[feed].next <= next_) {
            fallback_ = feed;
            return false;
        }
    }
    giveUpNext(best);
    return true;
}

void RunFetcher::giveUpNext(const Group* best) {
    previous_.reset();
    lossPending_ = best == nullptr;
    if (best != nullptr) {
        context_.lose(best->shards.front().header->time.to);
        waiting_.erase(next_++);
        return;
    }
    // No holder has this part, so leap to the next that any of them may have.
    next_ = waiting_.empty() ? span_.last + 1 : waiting_.begin()->first;
    for (std::size_t feed = 0; feed < cursors_.size(); ++feed) {
        next_ = mayYetGive(feed) ? std::min(next_, cursors_[feed].next) : next_;
    }
}

Status RunFetcher::rebuild(const Group& group) {
    const SignedHeader& header = group.shards.front().header;
    if (std::exchange(lossPending_, false)) {
        context_.lose(header->time.from);
    }
    const std::optional<Hash> expected = std::exchange(previous_, header.hash());
    const Result<Disclosure> sealed =
        expected && header->previous != expected
            ? fail(Fault::Corrupt, "it does not follow from the part before it")
            : context_.opener.disclose(group.shards);
    auto part = sealed.and_then(openDisclosed);
    if (!part) {
        context_.clipper.lose(header->time.to, Gap::Kind::Unreadable, part.error().message);
        return {};
    }
    for (const std::size_t used : chooseSources(header->code, indexesOf(group.shards))) {
        ++context_.feeds[group.feeds[used]].report.usedShards;
    }
    CENTIPEDE_CHECK(context_.sink.witness(*sealed, *part, context_.verifier.certificateOf(header)));
    return context_.clipper.add(std::move(*part));
}

void RunFetcher::finish(Status outcome) {
    finished_ = true;
    if (lossPending_) {
        context_.lose(span_.end);
    }
    context_.clipper.endRun(std::min(span_.end, context_.settledUntil));
    timer_.start({}, [onDone = onDone_, outcome = std::move(outcome)] { onDone(outcome); });
}

} // namespace centipede
