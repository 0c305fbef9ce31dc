#include "ui/overview.hpp"

#include "core/base/text.hpp"
#include "core/stress/write_up.hpp"
#include "ui/chart_view.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

constexpr std::size_t samplesKept = 300;
/// Every link at once would hide the map, so the cameras take turns.
constexpr std::size_t sendersShown = 3;
constexpr std::size_t repairFlowsShown = 60;

} // namespace

struct Overview::History {
    TrafficMeter meter;
    /// One a second, each at its time by the steady clock.
    std::vector<stress::Sample> samples;
    /// What had been rebuilt when no shard was last missing.
    std::uint64_t rebuiltBefore = 0;
    /// By node, where its footage ended at the last sample.
    std::vector<std::int64_t> ends;
    std::size_t turn = 0;
};

Overview::Overview(Session& session, maps::MapScene& scene)
    : session_(session), scene_(scene), history_(std::make_unique<History>()) {
    connect(&session_, &Session::siteChanged, this, &Overview::reset);
    connect(&session_, &Session::viewChanged, this, &Overview::refresh);
}

Overview::~Overview() = default;

void Overview::reset() {
    *history_ = {};
    charts_.clear();
    scene_.setFlows({});
    Q_EMIT chartsChanged();
    refresh();
}

void Overview::refresh() {
    const std::shared_ptr<const LiveState>& state = session_.view().desk;
    if (!state) {
        return;
    }
    const Pulse pulse = pulseOf(state->overview);
    TrafficMeter& meter = history_->meter;
    meter.add(state->overview);
    unprotectedSeconds_ = pulse.unprotectedSeconds;
    if (pulse.unsettled == 0 || pulse.missingShards == 0) {
        history_->rebuiltBefore = meter.rebuiltShards();
    }
    const auto rebuilt = static_cast<double>(meter.rebuiltShards() - history_->rebuiltBefore);
    repairProgress_ = state->overview.healing() && pulse.missingShards > 0
                          ? rebuilt / (rebuilt + static_cast<double>(pulse.missingShards))
                          : -1;
    describeStorage(state->overview, pulse);
    Q_EMIT changed();

    const double now = std::floor(toSeconds(steadyTime().time_since_epoch()));
    std::vector<stress::Sample>& samples = history_->samples;
    if (samples.empty() || now > samples.back().at) {
        std::erase_if(samples,
                      [now](const stress::Sample& each) { return now - each.at > samplesKept; });
        samples.push_back({.at = now, .heard = state->trouble.empty()});
        takeSample(state->overview, pulse);
    }
}

void Overview::describeStorage(const proto::Overview& overview, const Pulse& pulse) {
    const QString held = toQString(formatBytes(pulse.heldBytes));
    const bool bounded = pulse.roomBytes > 0 && pulse.roomBytes < boundlessBytes / 2;
    storageShare_ = bounded ? std::min(pulse.heldBytes / pulse.roomBytes, 1.0) : -1;
    storageText_ =
        bounded ? tr("%1 of %2").arg(held, toQString(formatBytes(pulse.roomBytes))) : held;
    const auto outlook = history_->meter.outlook(overview);
    if (!bounded && !session_.isLive()) {
        keptText_ = leftText_ = tr("No limit");
    } else if (outlook) {
        keptText_ = toQString(formatSpan(outlook->keptSeconds));
        leftText_ = outlook->leftSeconds < outlook->keptSeconds / 10
                        ? tr("Now")
                        : tr("In %1").arg(toQString(formatSpan(outlook->leftSeconds)));
    } else {
        keptText_ = leftText_ = QStringLiteral("…");
    }
}

void Overview::takeSample(const proto::Overview& overview, const Pulse& pulse) {
    stress::Sample& latest = history_->samples.back();
    latest.pulse = pulse;
    latest.traffic = history_->meter.rates();

    std::vector<stress::Sample> past = history_->samples;
    for (stress::Sample& sample : past) {
        sample.at = latest.at - sample.at;
    }
    charts_.clear();
    using enum stress::Topic;
    for (const stress::Topic topic : {Traffic, Unprotected, Cameras}) {
        Chart chart = stress::chartOf(topic, past);
        chart.x = {.title = tr("Seconds ago").toStdString(), .reversed = true};
        charts_.append(shareChart(std::move(chart)));
    }
    scene_.setFlows(flowsShown_ && latest.heard ? findFlows(overview)
                                                : std::vector<maps::MapFlow>());
    Q_EMIT chartsChanged();
}

std::vector<maps::MapFlow> Overview::findFlows(const proto::Overview& overview) {
    const auto count = static_cast<std::size_t>(overview.nodes_size());
    const auto nodeAt = [&](std::size_t index) -> const auto& {
        return overview.nodes(static_cast<int>(index));
    };
    const auto isUp = [&](std::size_t index) {
        return index < count && !session_.view().gone[index];
    };
    history_->ends.resize(count);
    std::vector<maps::MapFlow> flows;
    std::set<std::pair<std::size_t, std::size_t>> repairs;
    std::size_t senders = 0;
    // A quick repair is over before any holder has reported a shard as missing.
    const bool anyMissing = history_->samples.back().pulse.missingShards > 0;
    const auto selected = static_cast<std::size_t>(scene_.selected());
    for (std::size_t step = 0, first = history_->turn; step < count; ++step) {
        const std::size_t camera = (first + step) % count;
        const proto::Overview::Node& node = nodeAt(camera);
        const std::int64_t end = node.record().head().end();
        const bool sent = std::exchange(history_->ends[camera], end) != end && isUp(camera);
        const bool shown = sent && (selected < count ? camera == selected : senders < sendersShown);
        senders += shown ? 1 : 0;
        history_->turn = shown ? camera + 1 : history_->turn;
        for (const std::size_t holder : node.holders()) {
            if (shown && isUp(holder)) {
                flows.push_back({.from = camera, .to = holder});
            }
            if ((anyMissing && node.missing_shards() == 0) || !isUp(holder) ||
                !history_->meter.isRepairing(nodeAt(holder).id())) {
                continue;
            }
            for (const std::size_t source : node.holders()) {
                if (source != holder && isUp(source) && repairs.size() < repairFlowsShown) {
                    repairs.emplace(source, holder);
                }
            }
        }
    }
    for (const auto& [source, holder] : repairs) {
        flows.push_back({.from = source, .to = holder, .repair = true});
    }
    return flows;
}

} // namespace centipede::ui
