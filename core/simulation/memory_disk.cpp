#include "core/simulation/memory_disk.hpp"

namespace centipede {
namespace {

class MemoryFile final : public File {
public:
    MemoryFile(MemoryDisk& disk, std::shared_ptr<MemoryDisk::Content> content)
        : disk_(disk), content_(std::move(content)) {}

    Status append(ByteView bytes) override {
        const std::size_t room = disk_.capacity - std::min(disk_.capacity, disk_.usedBytes());
        content_->bytes += asText(bytes).substr(0, room);
        return bytes.size() <= room ? Status() : fail(Fault::Io, "no space left on device");
    }

    Result<std::string> read(std::uint64_t offset, std::size_t size) override {
        ++disk_.reads;
        return content_->bytes.substr(std::min<std::size_t>(offset, content_->bytes.size()), size);
    }

    Result<std::uint64_t> size() override { return content_->bytes.size(); }

    Status sync() override {
        if (disk_.syncsFail) {
            return fail(Fault::Io, "the sync failed");
        }
        content_->synced = disk_.syncsIgnored ? content_->synced : content_->bytes.size();
        return {};
    }

private:
    MemoryDisk& disk_;
    std::shared_ptr<MemoryDisk::Content> content_;
};

} // namespace

void MemoryDisk::cutPower(SeededRandom* tearing) {
    std::erase_if(files, [&](const auto& file) {
        return !file.second->synced && (tearing == nullptr || tearing->chance(0.5));
    });
    // New contents, so that a sync which was already on its way reaches none of them.
    for (auto& [name, content] : files) {
        const std::size_t safe = content->synced.value_or(0);
        std::string left = content->bytes.substr(
            0, safe + (tearing != nullptr ? tearing->below(content->bytes.size() - safe + 1) : 0));
        if (tearing != nullptr && tearing->chance(0.3)) {
            const std::size_t from = safe + tearing->below(left.size() - safe + 1);
            std::ranges::fill(std::span(left).subspan(from, tearing->below(left.size() - from + 1)),
                              '\0');
        }
        content = std::make_shared<Content>(left, left.size());
    }
}

std::size_t MemoryDisk::usedBytes() const {
    std::size_t used = 0;
    for (const auto& [name, content] : files) {
        used += content->bytes.size();
    }
    return used;
}

Result<std::vector<std::string>> MemoryDisk::list() {
    std::vector<std::string> names;
    names.reserve(files.size());
    for (const auto& [name, content] : files) {
        names.push_back(name);
    }
    return names;
}

Result<std::shared_ptr<File>> MemoryDisk::create(const std::string& name) {
    if (!files.emplace(name, std::make_shared<Content>()).second) {
        return fail(Fault::Io, "{} exists", name);
    }
    return open(name);
}

Result<std::shared_ptr<File>> MemoryDisk::open(const std::string& name) {
    if (!files.contains(name)) {
        return fail(Fault::NotFound, "{} does not exist", name);
    }
    return std::make_shared<MemoryFile>(*this, files.at(name));
}

Status MemoryDisk::remove(const std::string& name) {
    files.erase(name);
    return {};
}

Status MemoryDisk::replace(const std::string& name, std::string_view content) {
    files[name] = std::make_shared<Content>(std::string(content), content.size());
    return {};
}

} // namespace centipede
