// The items that an archive keeps: whole parts, still sealed. Owned by one strand.
#pragma once

#include "core/archive/item_file.hpp"

#include <set>

namespace centipede {

class ArchiveStore {
public:
    /// Its memory has an entry for each.
    static constexpr std::size_t mostItems = 2'000'000;

    /// Removes the files that were never finished.
    explicit ArchiveStore(Disk& disk);

    /// The name and the file for a new item.
    Result<std::pair<std::string, std::shared_ptr<File>>> begin();
    /// Once the writer has finished.
    void keep(const std::string& name, const ItemWriter& writer);
    void discard(const std::string& name) { std::ignore = disk_.remove(name); }

    /// These three answer as a holder does.
    void survey(const proto::Survey& question, proto::Inventory& inventory);
    void fetch(const proto::Fetch& question, proto::Fetched& answer);
    void sketch(const proto::Sketch& question, proto::Sketched& answer) const;
    /// Fails if what is asked for turns out to be damaged.
    Status lend(const proto::Borrow& question, proto::Lent& answer);

    /// Drops the items that end before that time, unless they are of a locked one.
    void expire(WallTime before, const std::map<CameraId, std::vector<TimeRange>>& locks);
    /// Reads back the next item, round and round. Gives its size.
    std::uint64_t scrubNext();

    /// Without the damaged items, which are still read from until they expire.
    [[nodiscard]] Shelf shelf() const;
    /// It grows whenever the shelf loses something.
    [[nodiscard]] std::uint64_t losses() const { return losses_; }
    [[nodiscard]] std::size_t damagedItems() const { return damaged_; }
    [[nodiscard]] std::uint64_t heldBytes() const { return heldBytes_; }

private:
    struct Kept {
        Item item;
        std::uint64_t bytes = 0;
        std::vector<proto::Sketched::Stretch> stretches;
        bool damaged = false;
    };
    struct Owner {
        /// By their files' names.
        std::map<std::string, Kept> items;
        std::set<std::string> certificates;
    };
    struct Opened {
        std::string name;
        std::shared_ptr<File> file;
        std::vector<ItemEntry> entries;
    };

    void index(const std::string& name, const proto::ItemSummary& summary, std::uint64_t bytes);
    void noteDamage(Kept& kept);
    /// With items that are not damaged.
    [[nodiscard]] bool covers(const Item& item) const;
    /// Valid until the next call.
    const std::vector<ItemEntry>& entriesOf(const std::string& name, Kept& kept);
    /// Of the file whose entries were last asked for.
    std::optional<std::string> bodyOf(const ItemEntry& entry, Kept& kept);

    Disk& disk_;
    std::map<CameraId, Owner> owners_;
    Opened opened_;
    std::pair<CameraId, std::string> scrubbed_;
    std::uint64_t lastNumber_ = 0;
    std::size_t items_ = 0;
    std::uint64_t heldBytes_ = 0;
    std::uint64_t losses_ = 0;
    std::size_t damaged_ = 0;
};

} // namespace centipede
