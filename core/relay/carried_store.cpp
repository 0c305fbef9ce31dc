#include "core/relay/carried_store.hpp"

#include "core/net/channel.hpp"

#include <ranges>

namespace centipede {
namespace {

constexpr std::uint64_t carriedFilesWhenFull = 32;
constexpr std::size_t mostReplyBytesKept = 8 * mebibyte;
constexpr std::uint64_t receiptFileBytes = 256 * kibibyte;
constexpr std::size_t mostReceiptFiles = 32;
constexpr std::size_t wordsKeptRoomFor = 4096;

} // namespace

Result<CarriedStore> CarriedStore::open(Disk& disk, LogOwner owner) {
    CarriedStore store(RecordLog(disk, "carried", std::move(owner)));
    CENTIPEDE_CHECK(store.log_.recover([&](std::string_view key, LogPlace place, std::size_t size) {
        proto::CarriedRecord record;
        proto::Label label;
        record.ParseFromArray(key.data(), static_cast<int>(key.size()));
        const WallTime expires = fromMicros(record.expires());
        FileUse& use = store.files_[place.file];
        use.bytes += size;
        if (record.has_receipt()) {
            use.lastExpiry = std::max(use.lastExpiry, expires);
            store.remember(record.receipt(), expires);
        } else if (label.ParseFromString(record.label()) && store.serialOf(idOf(label)) == 0 &&
                   store.receiptOf(idOf(label)) == nullptr) {
            store.index(label, expires, place, size);
        }
    }));
    return store;
}

std::uint64_t CarriedStore::diskBytes() const {
    return std::ranges::fold_left(files_ | std::views::values |
                                      std::views::transform(&FileUse::bytes),
                                  std::uint64_t{0}, std::plus());
}

std::uint64_t CarriedStore::bytesBesides(const CameraId& source) const {
    std::uint64_t bytes = 0;
    for (const auto& [each, share] : shares_) {
        bytes += each == source ? 0 : share.bytes;
    }
    return bytes;
}

bool CarriedStore::hasRoom(const CameraId& source, const CameraId& destination,
                           std::size_t bytes) const {
    const Share own = shares_.contains(source) ? shares_.at(source) : Share();
    const auto queue = queues_.find(destination);
    const bool known = queue != queues_.end() && queue->second.sources.contains(source);
    const std::size_t words =
        destination.text().empty() && bytes < 2 * kibibyte && room_ > 0 ? wordsKeptRoomFor : 0;
    return diskBytes() + own.bytes + bytes <= room_ + words * kibibyte &&
           bundles_.size() + own.bundles < mostBundles + words &&
           (known || (own.destinations < mostDestinationsOfOne &&
                      queues_.size() < mostDestinations + words)) &&
           log_.checkWritable();
}

Result<LogPlace> CarriedStore::write(const proto::CarriedRecord& key, ByteView body, Lane lane) {
    CENTIPEDE_CHECK(log_.prepare(
        lane == Lane::Side ? receiptFileBytes
                           : std::min<std::uint64_t>(room_ / carriedFilesWhenFull, 64 * mebibyte),
        lane));
    CENTIPEDE_TRY(const LogPlace place, log_.append(key.SerializeAsString(), body, lane));
    files_[place.file].bytes += framedSize(key.ByteSizeLong(), body.size());
    return place;
}

Result<Carried*> CarriedStore::add(const proto::Label& label, const proto::Bundle& bundle,
                                   WallTime now) {
    const WallTime expires = now + std::chrono::seconds(label.life_seconds()) -
                             std::chrono::seconds(bundle.age_seconds());
    proto::CarriedRecord key;
    key.set_label(bundle.label());
    key.set_expires(toMicros(expires));
    const std::size_t bytes = framedSize(key.ByteSizeLong(), bundle.ByteSizeLong());
    if (!hasRoom(CameraId(label.source()), CameraId(label.destination()), bytes)) {
        return fail(Fault::Refused, "there is no room to carry more");
    }
    CENTIPEDE_TRY(const LogPlace place,
                  write(key, asBytes(bundle.SerializeAsString()), Lane::Main));
    return &index(label, expires, place, bytes);
}

Carried& CarriedStore::index(const proto::Label& label, WallTime expires, LogPlace place,
                             std::size_t bytes) {
    Carried& added =
        bundles_[++lastSerial_] = {.id = idOf(label),
                                   .lock = toArray<BundleId>(label.lock()).value_or(BundleId()),
                                   .source = CameraId(label.source()),
                                   .destination = CameraId(label.destination()),
                                   .copies = label.copies(),
                                   .bytes = static_cast<std::uint32_t>(bytes),
                                   .life = std::chrono::seconds(label.life_seconds()),
                                   .expires = expires,
                                   .place = place};
    serials_[added.id] = lastSerial_;
    Queue& queue = queues_[added.destination];
    auto& [address, count] = queue.sources[added.source];
    address = fromMessage(label.address());
    shares_[added.source].destinations += count++ == 0 ? 1U : 0U;
    queue.serials.insert(lastSerial_);
    ++shares_[added.source].bundles;
    shares_[added.source].bytes += bytes;
    files_[place.file].liveBytes += bytes;
    return added;
}

void CarriedStore::remove(Serial serial) {
    const auto gone = bundles_.extract(serial);
    if (!gone) {
        return;
    }
    const Carried& bundle = gone.mapped();
    serials_.erase(bundle.id);
    files_[bundle.place.file].liveBytes -= bundle.bytes;
    if (auto& sources = queues_[bundle.destination].sources; --sources[bundle.source].second == 0) {
        sources.erase(bundle.source);
        --shares_[bundle.source].destinations;
    }
    shares_[bundle.source].bytes -= bundle.bytes;
    if (--shares_[bundle.source].bundles == 0) {
        shares_.erase(bundle.source);
    }
    queues_[bundle.destination].serials.erase(serial);
    if (queues_[bundle.destination].serials.empty()) {
        queues_.erase(bundle.destination);
    }
}

std::optional<proto::Bundle> CarriedStore::load(Serial serial) {
    const Result<Record> record = log_.read(bundles_.at(serial).place);
    proto::Bundle bundle;
    if (!record || !bundle.ParseFromString(record->body)) {
        remove(serial);
        return std::nullopt;
    }
    return bundle;
}

void CarriedStore::remember(proto::Receipt receipt, WallTime expires) {
    const BundleId id = toArray<BundleId>(receipt.id()).value_or(BundleId());
    remove(serialOf(id));
    const std::size_t bytes = receipt.reply().size();
    if (receipts_.emplace(id, std::move(receipt)).second) {
        replyBytes_ += bytes;
        closed_.emplace_back(id, expires);
    }
    while (closed_.size() > mostReceipts || replyBytes_ > mostReplyBytesKept) {
        forgetOldestReceipt();
    }
}

void CarriedStore::forgetOldestReceipt() {
    replyBytes_ -= receipts_.extract(closed_.front().first).mapped().reply().size();
    closed_.pop_front();
}

void CarriedStore::close(proto::Receipt receipt, WallTime expires) {
    proto::CarriedRecord key;
    *key.mutable_receipt() = receipt;
    key.set_expires(toMicros(expires));
    // If this fails, the cost is only that a restart offers the bundle again.
    if (const Result<LogPlace> place = write(key, {}, Lane::Side)) {
        files_[place->file].lastExpiry = std::max(files_[place->file].lastExpiry, expires);
    }
    remember(std::move(receipt), expires);
}

void CarriedStore::tidy(WallTime now) {
    for (auto at = bundles_.begin(); at != bundles_.end();) {
        const auto& [serial, bundle] = *at++;
        if (bundle.expires <= now) {
            remove(serial);
        }
    }
    while (!closed_.empty() && closed_.front().second <= now) {
        forgetOldestReceipt();
    }
    std::uint64_t receiptBytes = 0;
    const std::set<FileNumber> numbers = log_.files();
    for (const FileNumber number : std::views::reverse(numbers)) {
        const FileUse& use = files_[number];
        receiptBytes += use.lastExpiry > now ? use.bytes : 0;
        const bool stale =
            use.lastExpiry <= now ||
            receiptBytes > std::min<std::uint64_t>(mostReceiptFiles * receiptFileBytes, room_ / 8);
        if (use.liveBytes == 0 && stale && log_.checkWritable() && log_.drop(number)) {
            files_.erase(number);
        }
    }
    // Otherwise a few lasting bundles could keep every file.
    const auto sparse = std::ranges::find_if(files_, [this](const auto& each) {
        return each.second.liveBytes > 0 && each.second.liveBytes < each.second.bytes / 2 &&
               !log_.isWriting(each.first);
    });
    if (sparse != files_.end() && diskBytes() > room_ / 4) {
        moveOutOf(sparse->first);
    }
}

void CarriedStore::moveOutOf(FileNumber file) {
    for (Carried& bundle : bundles_ | std::views::values) {
        if (bundle.place.file != file) {
            continue;
        }
        const Result<LogPlace> place =
            log_.read(bundle.place).and_then([this](const Record& record) {
                proto::CarriedRecord key;
                key.ParseFromString(record.key);
                return write(key, asBytes(record.body), Lane::Main);
            });
        if (place) {
            files_[file].liveBytes -= bundle.bytes;
            files_[place->file].liveBytes += bundle.bytes;
            bundle.place = *place;
        }
    }
}

CarriedStore::Serial CarriedStore::serialOf(const BundleId& id) const {
    const auto found = serials_.find(id);
    return found == serials_.end() ? 0 : found->second;
}

Carried* CarriedStore::find(Serial serial) {
    const auto found = bundles_.find(serial);
    return found == bundles_.end() ? nullptr : &found->second;
}

const proto::Receipt* CarriedStore::receiptOf(const BundleId& id) const {
    const auto found = receipts_.find(id);
    return found == receipts_.end() ? nullptr : &found->second;
}

} // namespace centipede
