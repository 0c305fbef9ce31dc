#include "core/store/keyed_log.hpp"

#include <ranges>

namespace centipede {
namespace {

constexpr char keptMark = '+';
constexpr char erasedMark = '-';
constexpr std::uint64_t keyedFileBytes = 2 * mebibyte;
constexpr std::uint64_t leastLitterSalvaged = 256 * kibibyte;

} // namespace

Result<KeyedLog> KeyedLog::open(Disk& disk, std::string prefix, LogOwner owner) {
    KeyedLog made(RecordLog(disk, std::move(prefix), std::move(owner)));
    CENTIPEDE_CHECK(
        made.log_.recover([&made](std::string_view marked, LogPlace place, std::size_t bytes) {
            // A write that a power cut tore must not hide the value that it was to replace.
            if (!marked.starts_with(keptMark) || made.log_.read(place)) {
                made.note(marked, place, bytes);
            } else {
                made.litterBytes_[place.file] += bytes;
            }
        }));
    return made;
}

void KeyedLog::note(std::string_view marked, LogPlace place, std::size_t bytes) {
    const std::string key(marked.substr(marked.empty() ? 0 : 1));
    if (const auto earlier = places_.extract(key)) {
        liveBytes_ -= earlier.mapped().bytes;
        litterBytes_[earlier.mapped().at.file] += earlier.mapped().bytes;
    }
    if (marked.starts_with(keptMark)) {
        places_[key] = {place, bytes};
        liveBytes_ += bytes;
    } else {
        litterBytes_[place.file] += bytes;
    }
}

Status KeyedLog::append(const std::string& marked, std::string_view value) {
    CENTIPEDE_CHECK(log_.prepare(keyedFileBytes));
    CENTIPEDE_TRY(const LogPlace place, log_.append(marked, asBytes(value)));
    note(marked, place, framedSize(marked.size(), value.size()));
    return {};
}

Status KeyedLog::put(const std::string& key, std::string_view value) {
    return append(keptMark + key, value);
}

Status KeyedLog::erase(const std::string& key) {
    return contains(key) ? append(erasedMark + key, {}) : Status();
}

Result<std::string> KeyedLog::get(const std::string& key) {
    const auto found = places_.find(key);
    if (found == places_.end()) {
        return fail(Fault::NotFound, "it is not kept here");
    }
    Result<Record> record = log_.read(found->second.at);
    if (!record && record.error().fault == Fault::Corrupt) {
        note(erasedMark + key, found->second.at, 0);
    }
    return std::move(record).transform([](Record read) { return std::move(read.body); });
}

std::vector<std::pair<std::string, std::size_t>> KeyedLog::list(const std::string& prefix,
                                                                std::size_t most) const {
    std::vector<std::pair<std::string, std::size_t>> keys;
    for (auto at = places_.lower_bound(prefix);
         at != places_.end() && at->first.starts_with(prefix) && keys.size() < most; ++at) {
        keys.emplace_back(at->first, at->second.bytes);
    }
    return keys;
}

std::vector<std::string> KeyedLog::scrub(std::size_t count) {
    std::vector<std::string> damaged;
    for (count = std::min(count, places_.size()); count > 0; --count) {
        const auto next = places_.upper_bound(scrubbedTo_);
        scrubbedTo_ = (next == places_.end() ? places_.begin() : next)->first;
        if (!get(scrubbedTo_) && !contains(scrubbedTo_)) {
            damaged.push_back(scrubbedTo_);
        }
    }
    return damaged;
}

/// Always the oldest, so that no erasure is dropped before what it erased.
Result<std::optional<FileNumber>> KeyedLog::salvage() {
    const std::uint64_t litter =
        std::ranges::fold_left(litterBytes_ | std::views::values, 0ULL, std::plus());
    if (log_.files().empty() ||
        (*log_.files().begin() > purgeTo_ && litter < std::max(liveBytes_, leastLitterSalvaged))) {
        return std::nullopt;
    }
    const FileNumber oldest = *log_.files().begin();
    if (log_.isWriting(oldest)) {
        log_.closeFiles();
    }
    std::vector<std::string> keys;
    for (const auto& [key, place] : places_) {
        if (place.at.file == oldest) {
            keys.push_back(key);
        }
    }
    for (const std::string& key : keys) {
        const Result<std::string> value = get(key);
        if (contains(key)) {
            CENTIPEDE_CHECK(value.and_then(std::bind_front(&KeyedLog::put, this, key)));
        }
    }
    return oldest;
}

Status KeyedLog::drop(FileNumber file) {
    CENTIPEDE_CHECK(log_.drop(file));
    litterBytes_.erase(file);
    return {};
}

} // namespace centipede
