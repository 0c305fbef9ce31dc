// One item as a file of records. docs/formats.md draws it.
#pragma once

#include "core/archive/item.hpp"
#include "core/part/part.hpp"
#include "core/proto/wire.pb.h"
#include "core/store/disk.hpp"

namespace centipede {

/// The k data shards of a part, from its body. Nothing unless all are what its header says.
std::optional<std::vector<Shard>> splitIntoShards(const SignedHeader& header,
                                                  std::string_view body);

class ItemWriter {
public:
    ItemWriter(std::shared_ptr<File> file, const Item& item);

    /// They must be checked already.
    Status add(const SignedHeader& header, ByteView body, ByteView certificate);
    Status add(const proto::SealedAlerts& alerts);
    /// Syncs, writes the summary, and syncs again. Any thread.
    Status finish();

    [[nodiscard]] const proto::ItemSummary& summary() const { return summary_; }
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

private:
    Status append(const std::string& key, ByteView body);

    std::shared_ptr<File> file_;
    proto::ItemSummary summary_;
    std::uint64_t bytes_ = 0;
};

/// NotFound for a file that was never finished.
Result<proto::ItemSummary> readSummary(File& file);

struct ItemEntry {
    std::uint64_t offset = 0;
    /// Unset for alerts.
    std::optional<SignedHeader> header;
};

struct ItemContents {
    std::vector<ItemEntry> entries;
    /// Some record could not even be named.
    bool damaged = false;
};

/// Reads only their keys.
Result<ItemContents> listContents(File& file);

} // namespace centipede
