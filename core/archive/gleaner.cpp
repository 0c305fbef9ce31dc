// The delivery of an item from its camera's holders.

#include "core/archive/delivery.hpp"

#include "core/coding/reed_solomon.hpp"
#include "core/part/messages.hpp"
#include "core/reader/verifier.hpp"

#include <ranges>

namespace centipede {
namespace {

constexpr Sequence mostPartsInRound = 16;
/// Several times what a minute has, of the shortest parts.
constexpr Sequence mostPartsOfRun = 4096;
/// A destroyed camera's last parts never reached enough holders.
constexpr std::size_t mostPartsInFlight = 4;

class Gleaner final : public Delivery {
public:
    Gleaner(Surroundings around, const proto::Order& order)
        : around_(std::move(around)),
          item_(fromMessage(order.item())),
          bytesPerSecond_(std::max(order.bits_per_second(), 1e3) / 8),
          verifier_(item_.series.camera, around_.authority),
          timer_(around_.strand) {
        for (const proto::Peer& peer : order.holders()) {
            if (const auto address = fromMessage(peer.address())) {
                holders_.push_back(
                    {around_.lines.take(CameraId(peer.id()), *address,
                                        [this, index = holders_.size()] { lose(index); })});
            } else {
                ++absent_;
            }
        }
        proto::Frame frame;
        frame.mutable_survey()->set_camera(item_.series.camera.text());
        frame.mutable_survey()->set_from(toMicros(item_.time.from));
        frame.mutable_survey()->set_to(
            toMicros(isKeyFrame() ? item_.time.from + 1us : item_.time.to));
        then_ = &Gleaner::chooseParts;
        for (std::size_t index = 0; index < holders_.size(); ++index) {
            ask(index, frame, [this](const proto::Frame& answer) { note(answer.inventory()); });
        }
        proceed();
    }

private:
    struct Holder {
        std::unique_ptr<LinePool::Line> line;
        bool asking = false;
        bool lost = false;
    };
    struct Span {
        RunId run{};
        Sequence first = 0;
        Sequence last = 0;
        std::size_t k = 1;
        std::size_t partBytes = 1;
    };

    [[nodiscard]] bool isKeyFrame() const { return item_.series.kind == proto::Item::KEY_FRAMES; }

    void ask(std::size_t index, const proto::Frame& question,
             std::function<void(proto::Frame&)> take) {
        holders_[index].asking = true;
        holders_[index].line->requester->ask(
            question, [this, index, take = std::move(take)](proto::Frame& answer) {
                holders_[index].asking = false;
                bytes_ += answer.ByteSizeLong();
                take(answer);
                proceed();
            });
    }

    void lose(std::size_t index) {
        holders_[index].asking = false;
        holders_[index].lost = true;
        proceed();
    }

    /// Once all that were asked have answered, and the rate allows.
    void proceed() {
        if (then_ != nullptr && std::ranges::none_of(holders_, &Holder::asking)) {
            const SteadyTime due =
                began_ + fromSeconds(static_cast<double>(bytes_) / bytesPerSecond_);
            timer_.start(std::max(due - around_.strand.now(), Duration()),
                         [this] { (this->*std::exchange(then_, nullptr))(); });
        }
    }

    void note(const proto::Inventory& inventory) {
        for (const std::string& certificate : inventory.certificates()) {
            verifier_.offerCertificate(certificate);
        }
        for (const proto::SignedHeader& message : inventory.headers()) {
            if (const auto header = fromMessage(message); header && verifier_.accepts(*header)) {
                seen_[(*header)->run].emplace((*header)->sequence, **header);
            }
        }
    }

    [[nodiscard]] std::optional<Span> spanIn(const std::map<Sequence, PartHeader>& parts) const {
        const PartHeader* atStart = &parts.begin()->second;
        const PartHeader* atEnd = &parts.rbegin()->second;
        for (const PartHeader& part : parts | std::views::values) {
            atStart = part.time.from <= item_.time.from ? &part : atStart;
            atEnd =
                part.time.to >= item_.time.to && part.sequence < atEnd->sequence ? &part : atEnd;
        }
        Span span{atStart->run, atStart->sequence, atEnd->sequence, atEnd->code.k,
                  atEnd->bodySize + 1};
        if (isKeyFrame()) {
            span.first = span.last =
                atStart->firstKeyFrame ? atStart->sequence : atStart->keyFramePart;
            return span;
        }
        span.first += atStart->time.from < item_.time.from ? 1U : 0U;
        const Sequence end = atEnd->sequence + (atEnd->time.from < item_.time.to ? 1U : 0U);
        span.last = std::min(end, span.first + mostPartsOfRun) - 1;
        return span.first < end ? std::optional(span) : std::nullopt;
    }

    void chooseParts() {
        if (std::ranges::all_of(holders_, &Holder::lost) ||
            (seen_.empty() && std::ranges::any_of(holders_, &Holder::lost))) {
            finish(fail(Fault::Unavailable, "too few of its holders answer"));
            return;
        }
        for (const auto& parts : seen_ | std::views::values) {
            if (const std::optional<Span> span = spanIn(parts)) {
                spans_.push_back(*span);
            }
        }
        beginRound();
    }

    void beginRound() {
        if (spans_.empty()) {
            // Holders that are away may bring back all of it. Where some was got, that is worth
            // more than the wait.
            const bool awaited = absent_ > 0 && lacking_ > mostPartsInFlight &&
                                 around_.writer.summary().stretches().empty();
            finish(awaited ? fail(Fault::Unavailable, "too many of its holders are away")
                           : Status());
            return;
        }
        const Span& span = spans_.back();
        const auto parts = static_cast<Sequence>(bytesPerSecond_) / span.partBytes;
        roundLast_ =
            std::min(span.last, span.first + std::clamp<Sequence>(parts, 1, mostPartsInRound) - 1);
        tried_ = 0;
        shards_.clear();
        askMore(span.first, roundLast_, span.k);
    }

    void askMore(Sequence first, Sequence last, std::size_t count) {
        proto::Frame frame;
        proto::Fetch& fetch = *frame.mutable_fetch();
        fetch.set_camera(item_.series.camera.text());
        fetch.set_run(toString(spans_.back().run));
        fetch.set_first(first);
        fetch.set_last(last);
        fetch.set_max_bytes(2 * mebibyte);
        for (; count > 0 && tried_ < holders_.size(); ++tried_) {
            if (!holders_[tried_].lost) {
                --count;
                ask(tried_, frame, [this, first, last](proto::Frame& answer) {
                    take(*answer.mutable_fetched(), first, last);
                });
            }
        }
        then_ = &Gleaner::endRound;
        proceed();
    }

    void take(proto::Fetched& answer, Sequence first, Sequence last) {
        // The rest of a large answer is left for the next round.
        if (answer.next() > first && answer.next() <= last && !answer.shards().empty()) {
            roundLast_ = std::min(roundLast_, answer.next() - 1);
        }
        for (proto::Shard& message : *answer.mutable_shards()) {
            Result<Shard> shard = takeFromMessage(message);
            if (shard && shard->header->run == spans_.back().run && shard->isIntact() &&
                verifier_.accepts(shard->header)) {
                std::vector<Shard>& known = shards_[shard->header->sequence];
                if (known.empty() || (known.front().header.hash() == shard->header.hash() &&
                                      !std::ranges::contains(known, shard->index, &Shard::index))) {
                    known.push_back(*std::move(shard));
                }
            }
        }
    }

    [[nodiscard]] static bool isEnough(const std::vector<Shard>& shards) {
        return !shards.empty() && canRebuild(shards.front().header->code, indexesOf(shards));
    }

    void endRound() {
        Span& span = spans_.back();
        std::vector<Sequence> lacking;
        for (Sequence part = span.first; part <= roundLast_; ++part) {
            if (!isEnough(shards_[part])) {
                lacking.push_back(part);
            }
        }
        if (!lacking.empty() && tried_ < holders_.size()) {
            askMore(lacking.front(), lacking.back(), 1);
            return;
        }
        Status written = !lacking.empty() && std::ranges::any_of(holders_, &Holder::lost)
                             ? fail(Fault::Unavailable, "too few of its holders answer")
                             : Status();
        lacking_ += lacking.size();
        for (; written && span.first <= roundLast_; ++span.first) {
            written = isEnough(shards_[span.first]) ? write(shards_[span.first]) : Status();
        }
        if (!written) {
            finish(written);
            return;
        }
        if (span.first > span.last) {
            spans_.pop_back();
        }
        beginRound();
    }

    Status write(const std::vector<Shard>& shards) {
        const SignedHeader& header = shards.front().header;
        if (!isKeyFrame() &&
            (header->time.from < item_.time.from || header->time.from >= item_.time.to)) {
            return {};
        }
        std::vector<NumberedShard> sources;
        for (const std::size_t used : chooseSources(header->code, indexesOf(shards))) {
            sources.push_back({shards[used].index, asBytes(shards[used].data)});
        }
        CENTIPEDE_TRY(const Bytes body, ReedSolomon(header->code).decode(sources));
        // A camera that signed shards which do not agree has left nothing to keep.
        return splitIntoShards(header, asText(body))
                   ? around_.writer.add(header, body, verifier_.certificateOf(header).toDer())
                   : Status();
    }

    void finish(const Status& outcome) {
        for (Holder& holder : std::exchange(holders_, {})) {
            if (!holder.lost) {
                around_.lines.giveBack(std::move(holder.line));
            }
        }
        timer_.start(
            {}, [onDone = around_.onDone, outcome, bytes = bytes_] { onDone(outcome, bytes); });
    }

    Surroundings around_;
    Item item_;
    double bytesPerSecond_;
    Verifier verifier_;
    SteadyTime began_ = around_.strand.now();
    std::uint64_t bytes_ = 0;
    std::vector<Holder> holders_;
    /// Holders that the coordinator does not hear, and parts that could not be rebuilt.
    std::size_t absent_ = 0;
    std::size_t lacking_ = 0;
    std::map<RunId, std::map<Sequence, PartHeader>> seen_;
    /// What is left to get. The last is under way, up to `roundLast_` in this round.
    std::vector<Span> spans_;
    Sequence roundLast_ = 0;
    /// So many of the holders have been asked in it.
    std::size_t tried_ = 0;
    std::map<Sequence, std::vector<Shard>> shards_;
    void (Gleaner::*then_)() = nullptr;
    Timer timer_;
};

} // namespace

std::unique_ptr<Delivery> gleanItem(Delivery::Surroundings around, const proto::Order& order) {
    return std::make_unique<Gleaner>(std::move(around), order);
}

} // namespace centipede
