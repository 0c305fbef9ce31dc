// The part of an ArchiveStore that takes items in, checks them and drops them.

#include "core/archive/archive_store.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/store/record_file.hpp"

namespace centipede {
namespace {

constexpr std::string_view itemSuffix = ".item";

} // namespace

ArchiveStore::ArchiveStore(Disk& disk) : disk_(disk) {
    for (const std::string& name : disk.list().value_or(std::vector<std::string>())) {
        const auto number = name.ends_with(itemSuffix)
                                ? parseInteger(name.substr(0, name.size() - itemSuffix.size()))
                                : std::nullopt;
        if (!number) {
            continue;
        }
        lastNumber_ = std::max(lastNumber_, static_cast<std::uint64_t>(*number));
        const auto file = disk.open(name);
        const auto summary = file.and_then([](const auto& opened) { return readSummary(*opened); });
        if (summary) {
            index(name, *summary, (*file)->size().value_or(0));
        } else if (summary.error().fault == Fault::NotFound) {
            discard(name);
        } else {
            ++damaged_;
            log(LogLevel::Warning, "the archived {} is unusable: {}", name,
                summary.error().message);
        }
    }
}

Result<std::pair<std::string, std::shared_ptr<File>>> ArchiveStore::begin() {
    if (items_ >= mostItems) {
        return fail(Fault::Refused, "an archive keeps at most {} items", formatCount(mostItems));
    }
    std::string name = fmt::format("{:012}{}", ++lastNumber_, itemSuffix);
    CENTIPEDE_TRY(std::shared_ptr<File> file, disk_.create(name));
    return std::pair(std::move(name), std::move(file));
}

void ArchiveStore::keep(const std::string& name, const ItemWriter& writer) {
    index(name, writer.summary(), writer.bytes());
}

void ArchiveStore::index(const std::string& name, const proto::ItemSummary& summary,
                         std::uint64_t bytes) {
    const Item item = fromMessage(summary.item());
    Owner& owner = owners_[item.series.camera];
    owner.items[name] = {item, bytes, {summary.stretches().begin(), summary.stretches().end()}};
    owner.certificates.insert(summary.certificates().begin(), summary.certificates().end());
    heldBytes_ += bytes;
    ++items_;
}

void ArchiveStore::noteDamage(Kept& kept) {
    if (!std::exchange(kept.damaged, true)) {
        ++damaged_;
        ++losses_;
    }
}

const std::vector<ItemEntry>& ArchiveStore::entriesOf(const std::string& name, Kept& kept) {
    if (opened_.name != name) {
        opened_ = {.name = name, .file = disk_.open(name).value_or(nullptr)};
        ItemContents contents{.damaged = true};
        if (opened_.file) {
            contents = listContents(*opened_.file).value_or(contents);
        }
        opened_.entries = std::move(contents.entries);
        std::uint64_t parts = 0;
        for (const proto::Sketched::Stretch& stretch : kept.stretches) {
            parts += stretch.last() - stretch.first() + 1;
        }
        if (contents.damaged || opened_.entries.size() < parts) {
            noteDamage(kept);
        }
    }
    return opened_.entries;
}

std::optional<std::string> ArchiveStore::bodyOf(const ItemEntry& entry, Kept& kept) {
    Result<Record> record = readRecord(*opened_.file, entry.offset);
    if (!record) {
        noteDamage(kept);
        return std::nullopt;
    }
    return std::move(record->body);
}

void ArchiveStore::expire(WallTime before,
                          const std::map<CameraId, std::vector<TimeRange>>& locks) {
    for (auto& [camera, owner] : owners_) {
        const auto own = locks.find(camera);
        std::erase_if(owner.items, [&](const auto& each) {
            const TimeRange time = each.second.item.time;
            const auto touches = [&](TimeRange lock) {
                return lock.from - lockLeadIn < time.to && time.from <= lock.to;
            };
            if (time.to >= before ||
                (own != locks.end() && std::ranges::any_of(own->second, touches)) ||
                !disk_.remove(each.first)) {
                return false;
            }
            heldBytes_ -= each.second.bytes;
            --items_;
            ++losses_;
            return true;
        });
    }
}

std::uint64_t ArchiveStore::scrubNext() {
    const auto [camera, last] = std::exchange(scrubbed_, {});
    for (auto owner = owners_.lower_bound(camera); owner != owners_.end(); ++owner) {
        const auto next = owner->second.items.upper_bound(owner->first == camera ? last : "");
        if (next != owner->second.items.end()) {
            opened_ = {};
            for (const ItemEntry& entry : entriesOf(next->first, next->second)) {
                bodyOf(entry, next->second);
            }
            scrubbed_ = {owner->first, next->first};
            return next->second.bytes;
        }
    }
    return 0;
}

Shelf ArchiveStore::shelf() const {
    Shelf shelf;
    for (const auto& [camera, owner] : owners_) {
        for (const auto& [name, kept] : owner.items) {
            if (!kept.damaged) {
                shelf[kept.item.series].add(kept.item.time);
            }
        }
    }
    return shelf;
}

} // namespace centipede
