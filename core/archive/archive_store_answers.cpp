// The part of an ArchiveStore that answers readers and other archives.

#include "core/archive/archive_store.hpp"

#include "core/part/messages.hpp"

namespace centipede {
namespace {

constexpr std::size_t runsInAnswer = 256;
constexpr std::size_t mostAnswerBytes = mebibyte;
constexpr int mostStretchesSketched = 50'000;

/// Whether `a` shows a run's state at that time better than `b`: the last to start by then, or else
/// the first.
bool isNearerBefore(std::int64_t a, std::int64_t b, std::int64_t time) {
    return b <= time ? a <= time && a > b : a < b;
}

/// The first to end by then, or else the last.
bool isNearerAfter(std::int64_t a, std::int64_t b, std::int64_t time) {
    return b >= time ? a >= time && a < b : a > b;
}

/// The run's part that best shows the start, or else the end, of the time asked for.
const SignedHeader* partAtEnd(const std::vector<ItemEntry>& entries, std::string_view run,
                              const proto::Survey& question, bool start) {
    const SignedHeader* best = nullptr;
    for (const ItemEntry& entry : entries) {
        if (!entry.header || asText((*entry.header)->run) != run) {
            continue;
        }
        const TimeRange time = (*entry.header)->time;
        if (best == nullptr ||
            (start ? isNearerBefore(toMicros(time.from), toMicros((*best)->time.from),
                                    question.from())
                   : isNearerAfter(toMicros(time.to), toMicros((*best)->time.to), question.to()))) {
            best = &*entry.header;
        }
    }
    return best;
}

} // namespace

void ArchiveStore::survey(const proto::Survey& question, proto::Inventory& inventory) {
    inventory.set_whole(true);
    const auto owner = owners_.find(CameraId(question.camera()));
    if (owner == owners_.end()) {
        return;
    }
    inventory.mutable_certificates()->Assign(owner->second.certificates.begin(),
                                             owner->second.certificates.end());
    using End = std::pair<std::string, const proto::Sketched::Stretch*>;
    std::map<std::string, std::array<End, 2>> runs;
    for (const auto& [name, kept] : owner->second.items) {
        for (const proto::Sketched::Stretch& stretch : kept.stretches) {
            if (!inventory.has_oldest_run() || stretch.run_start() < inventory.oldest_run()) {
                inventory.set_oldest_run(stretch.run_start());
            }
            const End own{name, &stretch};
            auto& [first, last] =
                runs.try_emplace(stretch.run(), std::array{own, own}).first->second;
            first =
                isNearerBefore(stretch.from(), first.second->from(), question.from()) ? own : first;
            last = isNearerAfter(stretch.to(), last.second->to(), question.to()) ? own : last;
        }
    }
    for (std::size_t seen = 0; const auto& [run, ends] : runs) {
        if (ends[1].second->to() < question.from() || ends[1].second->run_start() > question.to() ||
            seen++ < question.skip()) {
            continue;
        }
        if (seen > question.skip() + runsInAnswer) {
            inventory.set_next_skip(static_cast<std::uint32_t>(seen - 1));
            return;
        }
        for (const End& end : ends) {
            const std::vector<ItemEntry>& entries =
                entriesOf(end.first, owner->second.items.at(end.first));
            if (const SignedHeader* best = partAtEnd(entries, run, question, &end == ends.data())) {
                toMessage(*best, *inventory.add_headers());
            }
        }
    }
}

void ArchiveStore::fetch(const proto::Fetch& question, proto::Fetched& answer) {
    answer.set_next(maxSequence + 1);
    const auto owner = owners_.find(CameraId(question.camera()));
    if (owner == owners_.end()) {
        return;
    }
    // The files that have each part. A damaged item may have a sound twin.
    const Sequence last = std::min({question.last(), question.first() + 255, maxSequence});
    std::map<Sequence, std::vector<std::string>> files;
    for (const auto& [name, kept] : owner->second.items) {
        for (const proto::Sketched::Stretch& stretch : kept.stretches) {
            if (stretch.run() != question.run()) {
                continue;
            }
            for (Sequence part = std::max(stretch.first(), question.first());
                 part <= std::min(stretch.last(), last); ++part) {
                files[part].push_back(name);
            }
            if (stretch.last() > last) {
                answer.set_next(std::min(answer.next(), std::max(stretch.first(), last + 1)));
            }
        }
    }
    for (std::size_t bytes = 0; const auto& [part, names] : files) {
        if (bytes > 0 && bytes >= std::min<std::size_t>(question.max_bytes(), mostAnswerBytes)) {
            answer.set_next(part);
            return;
        }
        std::optional<std::vector<Shard>> shards;
        for (auto name = names.begin(); !shards && name != names.end(); ++name) {
            Kept& kept = owner->second.items.at(*name);
            const std::vector<ItemEntry>& entries = entriesOf(*name, kept);
            const auto entry = std::ranges::find_if(entries, [&](const ItemEntry& each) {
                return each.header && (*each.header)->sequence == part &&
                       asText((*each.header)->run) == question.run();
            });
            if (entry != entries.end()) {
                shards = splitIntoShards(*entry->header, bodyOf(*entry, kept).value_or(""));
            }
        }
        answer.set_damaged(answer.damaged() + (shards ? 0 : 1));
        for (Shard& shard : std::move(shards).value_or(std::vector<Shard>())) {
            bytes += shard.data.size() + shard.header.encoded().size();
            toMessage(std::move(shard), *answer.add_shards());
        }
    }
}

void ArchiveStore::sketch(const proto::Sketch& question, proto::Sketched& answer) const {
    const auto owner = owners_.find(CameraId(question.camera()));
    if (owner == owners_.end()) {
        return;
    }
    for (const auto& [name, kept] : owner->second.items) {
        for (const proto::Sketched::Stretch& stretch : kept.stretches) {
            if (!answer.has_oldest_run() || stretch.run_start() < answer.oldest_run()) {
                answer.set_oldest_run(stretch.run_start());
            }
            if (stretch.to() >= question.from() && stretch.from() <= question.to() &&
                answer.stretches_size() < mostStretchesSketched) {
                *answer.add_stretches() = stretch;
            }
        }
    }
}

bool ArchiveStore::covers(const Item& item) const {
    TimeSet sound;
    if (const auto owner = owners_.find(item.series.camera); owner != owners_.end()) {
        for (const auto& [name, kept] : owner->second.items) {
            if (!kept.damaged && kept.item.series == item.series) {
                sound.add(kept.item.time);
            }
        }
    }
    return sound.covers(item.time);
}

Status ArchiveStore::lend(const proto::Borrow& question, proto::Lent& answer) {
    const Item wanted = fromMessage(question.item());
    // An operator asks for whatever alerts it has.
    if (question.file().empty() && wanted.series.kind != proto::Item::ALERTS && !covers(wanted)) {
        return fail(Fault::NotFound, "it no longer has all of that");
    }
    const auto owner = owners_.find(wanted.series.camera);
    if (owner == owners_.end()) {
        return {};
    }
    answer.mutable_certificates()->Assign(owner->second.certificates.begin(),
                                          owner->second.certificates.end());
    std::size_t bytes = 0;
    auto& items = owner->second.items;
    for (auto at = items.lower_bound(question.file()); at != items.end(); ++at) {
        auto& [name, kept] = *at;
        if (kept.damaged || kept.item.series != wanted.series ||
            kept.item.time.to <= wanted.time.from || kept.item.time.from >= wanted.time.to) {
            continue;
        }
        const std::vector<ItemEntry>& entries = entriesOf(name, kept);
        for (std::size_t next = name == question.file() ? question.skip() : 0;
             next < entries.size(); ++next) {
            const std::optional<SignedHeader>& header = entries[next].header;
            if (header && wanted.series.kind == proto::Item::FOOTAGE &&
                ((*header)->time.from < wanted.time.from ||
                 (*header)->time.from >= wanted.time.to)) {
                continue;
            }
            if (bytes >= mostAnswerBytes) {
                answer.set_file(name);
                answer.set_skip(static_cast<std::uint32_t>(next));
                return kept.damaged ? fail(Fault::Io, "its copy is damaged") : Status();
            }
            std::string body = bodyOf(entries[next], kept).value_or("");
            bytes += body.size() + kibibyte;
            if (header) {
                proto::Lent::Part& part = *answer.add_parts();
                toMessage(*header, *part.mutable_header());
                part.set_body(std::move(body));
            } else {
                answer.add_alerts()->ParseFromString(body);
            }
        }
        if (kept.damaged) {
            return fail(Fault::Io, "its copy is damaged");
        }
    }
    return {};
}

} // namespace centipede
