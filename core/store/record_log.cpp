#include "core/store/record_log.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/proto/store.pb.h"

namespace centipede {
namespace {

/// Keeps every offset within 32 bits.
constexpr std::uint64_t maxFileBytes = 1024 * mebibyte;

} // namespace

RecordLog::RecordLog(Disk& disk, std::string prefix, LogOwner owner)
    : disk_(&disk), prefix_(std::move(prefix)), owner_(std::move(owner)) {}

std::string RecordLog::nameOf(FileNumber number) const {
    return fmt::format("{}-{:08}.log", prefix_, number);
}

Status RecordLog::checkLabel(std::string_view key, FileNumber number) const {
    proto::LogLabel label;
    if (!label.ParseFromArray(key.data(), static_cast<int>(key.size())) ||
        label.version() != version) {
        return fail(Fault::Refused, "{} has format version {}, and this program reads {}",
                    nameOf(number), label.version(), version);
    }
    if (label.site() != owner_.site || label.node() != owner_.node) {
        return fail(Fault::Refused, "{} belongs to node {} of site {}, not to {} of {}",
                    nameOf(number), quote(label.node()), quote(label.site()), quote(owner_.node),
                    quote(owner_.site));
    }
    return {};
}

std::string RecordLog::label() const {
    proto::LogLabel label;
    label.set_version(version);
    label.set_site(owner_.site);
    label.set_node(owner_.node);
    return label.SerializeAsString();
}

Status RecordLog::scan(FileNumber number, const Visitor& visit) {
    CENTIPEDE_TRY(const std::shared_ptr<File> file, disk_->open(nameOf(number)));
    const auto onRecord = [&](std::string_view key, std::uint64_t offset, std::size_t size) {
        if (offset == 0) {
            return checkLabel(key, number);
        }
        visit(key, {.file = number, .offset = static_cast<std::uint32_t>(offset)}, size);
        return Status();
    };
    CENTIPEDE_TRY(const std::uint64_t passedOver, scanRecords(*file, onRecord));
    if (passedOver > 0) {
        damaged_.insert(number);
    }
    return {};
}

Status RecordLog::recoverFile(FileNumber number, const Visitor& visit, const Shortcut& isKnown) {
    CENTIPEDE_TRY(const std::shared_ptr<File> file, disk_->open(nameOf(number)));
    CENTIPEDE_TRY(const std::uint64_t size, file->size());
    if (isKnown && isKnown(number, size)) {
        return {};
    }
    CENTIPEDE_CHECK(scan(number, visit));
    // A crashed run may have left records that no sync covered, and we may now acknowledge them.
    if (const Status synced = file->sync(); !synced) {
        refuseWrites(synced.error());
    }
    return {};
}

Status RecordLog::recover(const Visitor& visit, const Shortcut& isKnown) {
    CENTIPEDE_TRY(const std::vector<std::string> names, disk_->list());
    for (const std::string& name : names) {
        const std::vector<std::string_view> pieces = split(name, "-.");
        const auto number = pieces.size() == 3 ? parseInteger(pieces[1]) : std::nullopt;
        if (number && name == nameOf(static_cast<FileNumber>(*number))) {
            files_.insert(static_cast<FileNumber>(*number));
        }
    }
    for (const FileNumber number : files_) {
        newest_ = number;
        Status recovered = recoverFile(number, visit, isKnown);
        if (!recovered && recovered.error().fault == Fault::Refused) {
            return recovered;
        }
        if (!recovered) {
            // One unreadable file is no reason to withhold the others.
            log(LogLevel::Warning, "{}", recovered.error().message);
            damaged_.insert(number);
        }
    }
    return {};
}

File* RecordLog::writerOf(FileNumber number) const {
    const auto* found = std::ranges::find(active_, number, &Active::number);
    return found == active_.end() ? nullptr : found->file.get();
}

Result<FileNumber> RecordLog::prepare(std::uint64_t fileBytes, Lane lane) {
    CENTIPEDE_CHECK(checkWritable());
    Active& active = active_.at(std::to_underlying(lane));
    if (active.file && active.size < std::min(fileBytes, maxFileBytes)) {
        return active.number;
    }
    CENTIPEDE_TRY(std::shared_ptr<File> file, disk_->create(nameOf(newest_ + 1)));
    active = {.file = std::move(file), .number = ++newest_};
    files_.insert(newest_);
    if (auto labelled = append(label(), {}, lane); !labelled) {
        // A full disk would otherwise gain an empty file at every attempt.
        if (disk_->remove(nameOf(newest_))) {
            files_.erase(newest_--);
        }
        return std::unexpected(labelled.error());
    }
    return newest_;
}

Result<LogPlace> RecordLog::append(std::string_view key, ByteView body, Lane lane) {
    Active& active = active_.at(std::to_underlying(lane));
    if (!active.file || key.size() > maxRecordKeyBytes || body.size() > maxRecordBodyBytes) {
        return fail(Fault::Internal, "a record of {} bytes does not fit the log",
                    key.size() + body.size());
    }
    const Bytes head = frameHead(active.size, key, body);
    if (Status written = active.file->appendBoth(head, body); !written) {
        // Some of it may have been written, so this file's offsets are no longer known.
        active = {};
        return std::unexpected(written.error());
    }
    unsynced_.emplace(active.number, active.file);
    const LogPlace place{active.number, static_cast<std::uint32_t>(active.size)};
    active.size += head.size() + body.size();
    return place;
}

SyncJob RecordLog::takeSyncJob() {
    return [files = std::exchange(unsynced_, {})]() -> Status {
        for (const auto& [number, file] : files) {
            CENTIPEDE_CHECK(file->sync());
        }
        return {};
    };
}

Result<File*> RecordLog::fileAt(LogPlace place) {
    if (File* writer = writerOf(place.file)) {
        return writer;
    }
    if (!reading_ || readingNumber_ != place.file) {
        CENTIPEDE_TRY(reading_, disk_->open(nameOf(place.file)));
        readingNumber_ = place.file;
    }
    return reading_.get();
}

Result<std::uint64_t> RecordLog::sizeOf(FileNumber file) {
    return fileAt({.file = file}).and_then(&File::size);
}

Result<Record> RecordLog::read(LogPlace place) {
    return fileAt(place).and_then([&](File* file) { return readRecord(*file, place.offset); });
}

Result<std::string> RecordLog::readKey(LogPlace place) {
    return fileAt(place).and_then([&](File* file) { return readRecordKey(*file, place.offset); });
}

Status RecordLog::drop(FileNumber file) {
    CENTIPEDE_CHECK(disk_->remove(nameOf(file)));
    for (Active& active : active_) {
        active = active.number == file ? Active() : active;
    }
    // An open file keeps its space.
    reading_.reset();
    unsynced_.erase(file);
    damaged_.erase(file);
    files_.erase(file);
    return {};
}

} // namespace centipede
