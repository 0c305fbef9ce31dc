#include "core/emulation/faults.hpp"

#include "core/base/random.hpp"

#include <fcntl.h>
#include <unistd.h>

namespace centipede {
namespace {

constexpr int flipsInAFile = 20;
/// A file's label and certificates come first.
constexpr std::uint64_t sparedBytes = 16 * kibibyte;

class PaddedSource final : public Source {
public:
    PaddedSource(std::unique_ptr<Source> real, std::shared_ptr<const std::atomic<double>> rate)
        : rate_(std::move(rate)), real_(std::move(real)) {}

    void start(Events events) override {
        events.onTracks = [this, onTracks = events.onTracks](const Tracks& tracks) {
            tracks_ = tracks;
            tracks_.push_back({.kind = Track::Kind::Audio, .codec = std::string(testDataCodec)});
            onTracks(tracks_);
        };
        events.onPacket = [this, onPacket = events.onPacket](Packet packet) {
            const double seconds =
                packet.isVideo() ? toSeconds(toDuration(packet.ticks, tracks_.front())) : 0;
            Packet padding{.track = tracks_.size() - 1, .captured = packet.captured};
            padding.data.resize(std::min(
                static_cast<std::size_t>(*rate_ / 8 * std::max(seconds, 0.0)), 2 * mebibyte));
            onPacket(std::move(packet));
            if (!padding.data.empty()) {
                onPacket(std::move(padding));
            }
        };
        real_->start(std::move(events));
    }

private:
    std::shared_ptr<const std::atomic<double>> rate_;
    Tracks tracks_;
    std::unique_ptr<Source> real_;
};

class FillableFile final : public File {
public:
    FillableFile(std::shared_ptr<File> real, std::optional<std::uint64_t>& room)
        : real_(std::move(real)), room_(room) {}

    Status append(ByteView bytes) override { return appendBoth(bytes, {}); }
    Status appendBoth(ByteView head, ByteView body) override {
        const std::size_t size = head.size() + body.size();
        if (room_ && *room_ < size) {
            return fail(Fault::Io, "could not write: No space left on device");
        }
        room_ = room_.transform([&](std::uint64_t room) { return room - size; });
        return real_->appendBoth(head, body);
    }
    Result<std::string> read(std::uint64_t offset, std::size_t size) override {
        return real_->read(offset, size);
    }
    Result<std::uint64_t> size() override { return real_->size(); }
    Status sync() override { return real_->sync(); }

private:
    std::shared_ptr<File> real_;
    std::optional<std::uint64_t>& room_;
};

} // namespace

std::unique_ptr<Source> padded(std::unique_ptr<Source> source,
                               std::shared_ptr<const std::atomic<double>> bitsPerSecond) {
    return std::make_unique<PaddedSource>(std::move(source), std::move(bitsPerSecond));
}

void FillableDisk::setFull(bool full) {
    room_ = full ? std::optional(room_.value_or(0)) : std::nullopt;
}

Result<std::shared_ptr<File>> FillableDisk::create(const std::string& name) {
    CENTIPEDE_TRY(std::shared_ptr<File> file, real_->create(name));
    return std::make_shared<FillableFile>(std::move(file), room_);
}

Status FillableDisk::remove(const std::string& name) {
    if (room_) {
        *room_ += real_->open(name).and_then(&File::size).value_or(0);
    }
    return real_->remove(name);
}

Result<bool> flipHeldBits(const Path& store, std::uint64_t seed) {
    SeededRandom random(seed);
    bool flipped = false;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(store, ignored)) {
        const std::uint64_t size = entry.file_size(ignored);
        if (!entry.path().filename().native().starts_with("held-") || ignored ||
            size <= sparedBytes) {
            continue;
        }
        CENTIPEDE_TRY(const Descriptor file, openFile(entry.path(), O_RDWR));
        for (int flip = 0; flip < flipsInAFile; ++flip) {
            const auto offset = static_cast<off_t>(
                sparedBytes + random.below(static_cast<std::size_t>(size - sparedBytes)));
            std::uint8_t byte = 0;
            const bool read = ::pread(file.get(), &byte, 1, offset) == 1;
            byte ^= 1U;
            if (!read || ::pwrite(file.get(), &byte, 1, offset) != 1) {
                return systemFailure("damage", entry.path());
            }
        }
        flipped = true;
    }
    return flipped;
}

} // namespace centipede
