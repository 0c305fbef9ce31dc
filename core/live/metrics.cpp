#include "core/live/metrics.hpp"

#include <httplib.h>

namespace centipede {
namespace {

std::string asLabel(std::string_view text) {
    std::string label = "\"";
    for (const char c : text) {
        label += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
    }
    return label + '"';
}

} // namespace

std::string formatMetrics(const StatusByCamera& cameras) {
    std::string text;
    const auto begin = [&](std::string_view name, std::string_view help) {
        text += fmt::format("# HELP centipede_{0} {1}\n# TYPE centipede_{0} {2}\n", name, help,
                            name.ends_with("_total") ? "counter" : "gauge");
    };
    const auto add = [&](std::string_view name, std::string_view help, auto figure) {
        begin(name, help);
        for (const auto& [camera, status] : cameras) {
            text += fmt::format("centipede_{}{{camera={}}} {}\n", name, asLabel(camera),
                                +std::invoke(figure, status));
        }
    };
    add("recording", "1 while the stream is being recorded.", &NodeStatus::recording);
    add("epoch", "The schedule that it follows.", &NodeStatus::epoch);
    add("sealed_parts_total", "Parts sealed.", &NodeStatus::sealedParts);
    add("sealed_bytes_total", "Bytes sealed, before coding.", &NodeStatus::sealedBytes);
    add("waiting_parts", "Parts that some holder has yet to acknowledge.",
        &NodeStatus::waitingParts);
    add("undelivered_total", "Parts and shards that were given up.", &NodeStatus::undelivered);
    add("held_bytes", "Other cameras' shards on its disk.", &NodeStatus::heldBytes);
    add("rebuilt_shards_total", "Shards rebuilt from other holders'.", &NodeStatus::rebuiltShards);
    add("damaged_shards_total", "Shards found damaged on its disk.", &NodeStatus::damagedShards);
    add("refusals_total", "Peers turned away for breaking the rules.", &NodeStatus::refusals);
    add("clock_error_seconds", "How far its clock is ahead of the coordinator's.",
        [](const NodeStatus& status) { return toSeconds(status.clockError); });
    begin("link_bits_per_second", "The measured rate to a peer.");
    for (const auto& [camera, status] : cameras) {
        for (const auto& [peer, rate] : status.linkRates) {
            text += fmt::format("centipede_link_bits_per_second{{camera={},peer={}}} {:.0f}\n",
                                asLabel(camera), asLabel(peer), rate);
        }
    }
    return text;
}

MetricsServer::MetricsServer() : server_(std::make_unique<httplib::Server>()) {}

MetricsServer::~MetricsServer() {
    server_->stop();
}

Result<std::unique_ptr<MetricsServer>> MetricsServer::start(const Endpoint& listenOn,
                                                            std::function<StatusByCamera()> look) {
    auto made = std::make_unique<MetricsServer>();
    httplib::Server& server = *made->server_;
    server.new_task_queue = [] { return std::make_unique<httplib::ThreadPool>(2, 16).release(); };
    server.set_payload_max_length(0);
    server.set_keep_alive_max_count(1);
    server.Get(
        "/metrics", [look = std::move(look)](const httplib::Request&, httplib::Response& response) {
            response.set_content(formatMetrics(look()), "text/plain; version=0.0.4; charset=utf-8");
        });
    if (!server.bind_to_port(listenOn.host, listenOn.port)) {
        return fail(Fault::Io, "could not serve metrics at {}", formatEndpoint(listenOn));
    }
    made->thread_ = std::jthread([&server] { server.listen_after_bind(); });
    server.wait_until_ready();
    return made;
}

} // namespace centipede
