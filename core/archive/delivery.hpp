// An archive's getting of one item, which it checks and writes as it comes. Owned by one strand;
// destroying it ends it.
#pragma once

#include "core/archive/item_file.hpp"
#include "core/healing/line_pool.hpp"

namespace centipede {

class Delivery {
public:
    /// Each must outlive it.
    struct Surroundings {
        Strand& strand;
        LinePool& lines;
        const Certificate& authority;
        ItemWriter& writer;
        /// With the bytes that came. It is called from the strand, never from inside a call.
        std::function<void(const Status&, std::uint64_t bytes)> onDone;
    };

    virtual ~Delivery() = default;
};

/// From the camera's holders. It asks for k shards of each part, and for more only in place of
/// those that are missing or bad. It keeps to the order's rate.
std::unique_ptr<Delivery> gleanItem(Delivery::Surroundings around, const proto::Order& order);
/// From the order's lender.
std::unique_ptr<Delivery> borrowItem(Delivery::Surroundings around, const proto::Order& order);

} // namespace centipede
