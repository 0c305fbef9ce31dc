// An HTTP server on loopback, for as long as it lives. Its handlers run on threads of their own.
#pragma once

#include <httplib.h>

#include <QString>

#include <thread>

namespace centipede::test {

class WebServer {
public:
    /// `route` sets the handlers.
    explicit WebServer(const std::function<void(httplib::Server&)>& route)
        : port_(server_.bind_to_any_port("127.0.0.1")) {
        route(server_);
        thread_ = std::jthread([this] { server_.listen_after_bind(); });
        server_.wait_until_ready();
    }
    WebServer(const WebServer&) = delete;
    WebServer& operator=(const WebServer&) = delete;
    ~WebServer() { server_.stop(); }

    [[nodiscard]] QString address(const QString& path) const {
        return QString("http://127.0.0.1:%1%2").arg(port_).arg(path);
    }

private:
    httplib::Server server_;
    int port_;
    std::jthread thread_;
};

} // namespace centipede::test
