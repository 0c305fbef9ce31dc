#include "ui/live/link_map.hpp"

#include "core/node/messages.hpp"
#include "ui/live/live_state.hpp"

namespace centipede::ui {
namespace {

QString figuresOf(const LinkQuality& quality) {
    const double milliseconds = 1000 * toSeconds(quality.roundTrip);
    return LinkMap::tr("%L1 ms, ETX %L2")
        .arg(milliseconds, 0, 'f', milliseconds < 10 ? 1 : 0)
        .arg(quality.etx, 0, 'f', 2);
}

} // namespace

LinkMap::LinkMap(Session& session, Selection& selection, maps::MapScene& scene)
    : session_(session), selection_(selection), scene_(scene) {
    // Queued, so that the map has the new cameras first.
    connect(&session_, &Session::viewChanged, this, &LinkMap::refresh, Qt::QueuedConnection);
    connect(&selection_, &Selection::cameraChanged, this, &LinkMap::refresh, Qt::QueuedConnection);
    connect(this, &LinkMap::shownChanged, this, &LinkMap::refresh);
}

void LinkMap::refresh() {
    const auto& running = session_.view().desk;
    const auto selected = static_cast<std::size_t>(selection_.camera());
    const std::size_t mapped = scene_.cameras().size();
    QList<int> counts(shown_ && running ? 3 : 0, 0);
    std::vector<maps::MapLink> links;
    for (int from = 0; !counts.empty() && from < running->overview.nodes_size(); ++from) {
        const proto::Overview::Node& node = running->overview.nodes(from);
        for (int at = 0; node.state() == proto::Overview::Node::ONLINE && at < node.holders_size();
             ++at) {
            const LinkQuality quality = linkIn(node.condition(), at + 1);
            maps::MapLink link{static_cast<std::size_t>(from), node.holders(at), quality.grade()};
            if (quality.isMeasured() && std::max(link.from, link.to) < mapped &&
                (selected >= mapped || selected == link.from || selected == link.to)) {
                link.label = selected < mapped ? figuresOf(quality) : QString();
                ++counts[std::to_underlying(link.grade)];
                links.push_back(std::move(link));
            }
        }
    }
    std::ranges::stable_sort(links, {}, &maps::MapLink::grade);
    links.erase(links.begin(),
                links.end() - static_cast<std::ptrdiff_t>(std::min(links.size(), mostDrawn)));
    scene_.setLinks(std::move(links));
    if (std::exchange(counts_, counts) != counts) {
        Q_EMIT changed();
    }
}

} // namespace centipede::ui
