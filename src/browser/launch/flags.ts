const DISABLED_FEATURES = [
  // These contact the browser's maker.
  'AimEnabled',
  'AutofillServerCommunication',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
  'Translate',
  // These change or hide requests and navigations.
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'PaintHolding',
  'Prerender2',
  // The guard decides what a page may reach. To the browser, all that comes through the proxy looks alike.
  'LocalNetworkAccessChecks',
  // Building a new frame for each page of one site costs time, and gains nothing here.
  'RenderDocument',
];

const NO_BACKGROUND_TRAFFIC = [
  '--disable-background-networking',
  '--disable-breakpad',
  '--disable-component-extensions-with-background-pages',
  '--disable-component-update',
  '--disable-default-apps',
  '--disable-domain-reliability',
  '--disable-extensions',
  '--disable-field-trial-config',
  '--disable-sync',
  '--metrics-recording-only',
  '--no-pings',
];

/** The browser resolves no name and sends no UDP, so the loopback proxy is its only way out. */
const ONLY_THE_PROXY = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--disable-quic',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
];

const HEADLESS = ['--headless', '--mute-audio', '--hide-scrollbars'];

const UNATTENDED = [
  '--no-startup-window',
  '--no-first-run',
  '--no-default-browser-check',
  '--password-store=basic',
  '--use-mock-keychain',
  '--force-color-profile=srgb',
  '--allow-pre-commit-input',
  '--disable-back-forward-cache',
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
  '--disable-dev-shm-usage',
  '--disable-hang-monitor',
  '--disable-ipc-flooding-protection',
  '--disable-popup-blocking',
  '--disable-prompt-on-repost',
  // A desktop's mouse, and frames and images that load without being scrolled to.
  '--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4,lazyLoadEnabled=false',
];

export function launchFlags(sandboxed: boolean, isVisible = false): string[] {
  return [
    ...(isVisible ? [] : HEADLESS),
    ...UNATTENDED,
    ...NO_BACKGROUND_TRAFFIC,
    ...ONLY_THE_PROXY,
    `--disable-features=${DISABLED_FEATURES.join()}`,
    '--enable-features=CDPScreenshotNewSurface',
    ...(sandboxed ? [] : ['--no-sandbox']),
  ];
}
