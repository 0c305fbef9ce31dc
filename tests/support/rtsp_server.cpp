// `rtsp_server PORT` serves GStreamer pipelines on loopback, behind a login. Standard input gives
// the password, and then a line for each stream: its path, a space, and its pipeline.

#include <gst/rtsp-server/rtsp-server.h>

#include <iostream>
#include <span>
#include <string>

int main(int count, char** arguments) {
    gst_init(&count, &arguments);
    GstRTSPServer* server = gst_rtsp_server_new();
    gst_rtsp_server_set_address(server, "127.0.0.1");
    gst_rtsp_server_set_service(server,
                                std::span(arguments, static_cast<std::size_t>(count)).back());

    std::string password;
    std::getline(std::cin, password);
    GstRTSPAuth* auth = gst_rtsp_auth_new();
    gst_rtsp_auth_set_supported_methods(auth, GST_RTSP_AUTH_DIGEST);
    gst_rtsp_auth_add_digest(
        auth, "admin", password.c_str(),
        gst_rtsp_token_new(GST_RTSP_TOKEN_MEDIA_FACTORY_ROLE, G_TYPE_STRING, "viewer", nullptr));
    gst_rtsp_server_set_auth(server, auth);

    for (std::string path, pipeline; std::cin >> path && std::getline(std::cin, pipeline);) {
        GstRTSPMediaFactory* factory = gst_rtsp_media_factory_new();
        gst_rtsp_media_factory_set_launch(factory, pipeline.c_str());
        gst_rtsp_media_factory_add_role(factory, "viewer", GST_RTSP_PERM_MEDIA_FACTORY_ACCESS,
                                        G_TYPE_BOOLEAN, TRUE, GST_RTSP_PERM_MEDIA_FACTORY_CONSTRUCT,
                                        G_TYPE_BOOLEAN, TRUE, nullptr);
        gst_rtsp_mount_points_add_factory(gst_rtsp_server_get_mount_points(server), path.c_str(),
                                          factory);
    }
    if (gst_rtsp_server_attach(server, nullptr) == 0) {
        return 1;
    }
    std::cout << "ready\n" << std::flush;
    g_main_loop_run(g_main_loop_new(nullptr, FALSE));
}
