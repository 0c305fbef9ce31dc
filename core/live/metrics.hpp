// A node's figures in Prometheus's text format, served on threads of their own.
#pragma once

#include "core/node/node.hpp"

#include <thread>

namespace httplib {
class Server;
}

namespace centipede {

using StatusByCamera = std::map<std::string, NodeStatus>;

std::string formatMetrics(const StatusByCamera& cameras);

class MetricsServer {
public:
    static Result<std::unique_ptr<MetricsServer>> start(const Endpoint& listenOn,
                                                        std::function<StatusByCamera()> look);

    /// Use `start`.
    MetricsServer();
    MetricsServer(const MetricsServer&) = delete;
    MetricsServer& operator=(const MetricsServer&) = delete;
    ~MetricsServer();

private:
    std::unique_ptr<httplib::Server> server_;
    std::jthread thread_;
};

} // namespace centipede
