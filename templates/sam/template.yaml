AWSTemplateFormatVersion: '2010-09-09'
Transform: AWS::Serverless-2016-10-31
Description: Decodes Sigfox and LoRaWAN uplinks with zergfox

Parameters:
  Secret:
    Type: String
    NoEcho: true
    MinLength: 16
    Description: What the network must send in its Authorization header

Resources:
  Decoder:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: .
      Handler: index.handler
      Runtime: nodejs22.x
      Architectures: [arm64]
      MemorySize: 256
      Timeout: 9 # Sigfox waits 10 s for an answer
      Environment:
        Variables:
          SECRET: !Ref Secret
      Events:
        Webhook:
          Type: HttpApi
          Properties:
            Path: /uplink
            Method: ANY
        Queue:
          Type: SQS
          Properties:
            Queue: !GetAtt Uplinks.Arn
            BatchSize: 10
            # Without this, Lambda ignores the reply and deletes failed messages too.
            FunctionResponseTypes: [ReportBatchItemFailures]
        LoRaWAN:
          Type: IoTRule
          Properties:
            Sql: SELECT * FROM 'zergfox/uplink'
            AwsIotSqlVersion: '2016-03-23'
      # An IoT rule's call is tried three times, and then kept here.
      EventInvokeConfig:
        DestinationConfig:
          OnFailure:
            Type: SQS
            Destination: !GetAtt Undelivered.Arn

  Uplinks:
    Type: AWS::SQS::Queue
    Properties:
      VisibilityTimeout: 60 # at least six times the function's timeout
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt Undelivered.Arn
        maxReceiveCount: 5

  Undelivered:
    Type: AWS::SQS::Queue
    Properties:
      MessageRetentionPeriod: 1209600 # 14 days, the most

Outputs:
  CallbackUrl:
    Description: The URL for a Sigfox callback or a LoRaWAN webhook
    Value: !Sub https://${ServerlessHttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}/uplink
  QueueUrl:
    Description: The queue for uplinks in bulk
    Value: !Ref Uplinks
