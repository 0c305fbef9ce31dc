// The part of a SiteHost that makes things go wrong short of destruction.

#include "core/emulation/site_host.hpp"

namespace centipede {

Status SiteHost::setLink(std::size_t camera, const LinkConditions& conditions) {
    CENTIPEDE_CHECK(checkIndex(camera));
    CENTIPEDE_CHECK(checkLinkConditions(conditions));
    const std::scoped_lock lock(mutex_);
    if (std::exchange(cameras_[camera].link, conditions) != conditions && nodes_[camera]) {
        nodes_[camera]->setLink(conditions);
    }
    return {};
}

Status SiteHost::setDiskFull(std::size_t camera, bool full) {
    CENTIPEDE_CHECK(checkIndex(camera));
    const std::scoped_lock lock(mutex_);
    if (std::exchange(cameras_[camera].diskFull, full) != full && nodes_[camera]) {
        nodes_[camera]->setDiskFull(full);
    }
    return {};
}

Result<bool> SiteHost::corrupt(std::size_t camera, std::uint64_t seed) {
    CENTIPEDE_CHECK(checkIndex(camera));
    return flipHeldBits(folder_.store(config_.fleet, camera), seed);
}

void SiteHost::setExtraBitrate(double bitsPerSecond) {
    *extraBitrate_ = bitsPerSecond;
}

} // namespace centipede
