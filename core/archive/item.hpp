// What goes to an archive in one transfer, and what an archive has.
#pragma once

#include "core/base/ids.hpp"
#include "core/base/time_set.hpp"
#include "core/proto/catalog.pb.h"

namespace centipede {

/// One camera's footage or key frames, or the site's alerts.
struct Series {
    CameraId camera;
    proto::Item::Kind kind = proto::Item::FOOTAGE;

    auto operator<=>(const Series&) const = default;
};

/// Footage has the parts that start in its time. Key frames have the one that is in force at its
/// start, and alerts those that were raised in it.
struct Item {
    Series series;
    TimeRange time;

    bool operator==(const Item&) const = default;
};

/// The time that is covered, even where nothing was recorded in it.
using Shelf = std::map<Series, TimeSet>;

/// A locked range is archived from this much earlier, for the key frame that its start needs.
inline constexpr Duration lockLeadIn = 10s;

inline void toMessage(const Item& item, proto::Item& message) {
    message.set_camera(item.series.camera.text());
    message.set_kind(item.series.kind);
    message.set_from(toMicros(item.time.from));
    message.set_to(toMicros(item.time.to));
}

inline Item fromMessage(const proto::Item& message) {
    return {{CameraId(message.camera().substr(0, CameraId::maxBytes)),
             proto::Item::Kind_IsValid(message.kind()) ? message.kind() : proto::Item::ALERTS},
            {fromMicros(message.from()), fromMicros(message.to())}};
}

} // namespace centipede
